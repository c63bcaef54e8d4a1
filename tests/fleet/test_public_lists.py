"""Synthetic ships under the headers of public lists."""

from tests.support.builders import PAPER, text_file

WAYS_ON = ("--assume-unlisted", "--allow-unknown")


def test_year_build(replay):
    ships = text_file("f.csv", "imo,vessel_name,type,year_build", "1,Alpha,Container Ship,2008")
    assert replay(ships, *WAYS_ON).column("AGES")[0][:4] == "17.4"


def test_a_ship_is_shown_by_its_name_and_not_by_a_key(run):
    ships = text_file("f.csv", "vessel_id,shipname,year_built", "014e4765-50b8,ALPHA,2011.0")
    out = run("classify", PAPER, ships, *WAYS_ON).out
    assert ("ALPHA" in out, "014e" in out) == (True, False)


def test_another_country_is_suggested_with_a_warning(replay):
    ships = text_file("f.csv", "Vessel name,Country of construction", "a,GBR", "b,NLD", "c,FRA")
    assert "though its header speaks of something else" in replay(ships, *WAYS_ON).err


def test_one_inspections_counts_do_not_pass_for_three_years(run):
    ships = text_file("f.csv", "Ship Flag,Deficiency_Count,IsDetained", "NL,0,0", "PA,4,1")
    assert '"IsDetained" suggests' in " ".join(run("classify", PAPER, ships, *WAYS_ON).out.split())
    stated = run("classify", PAPER, ships, *WAYS_ON, "--column", "DEFC=Deficiency_Count")
    assert "suggests" not in stated.out + stated.err
