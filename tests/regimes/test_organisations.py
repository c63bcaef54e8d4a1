"""Recognised organisations by their words, brackets and codes. The groups are model-labelled."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from srp_tui.regimes.organisations import organisation_key

# One organisation to a line.
GROUPS = [
    "ABS; American Bureau of Shipping (IACS); A.B.S.; 101",
    "BV; Bureau Veritas (BV); 115; 115.0; 115 - Bureau Veritas; Bureau Veritas Marine & Offshore SAS",
    "CCS; China Classification Society (121)",
    "CRS; Croatian Register of Shipping; Hrvatski registar brodova",
    "DNV; DNVGL; DNV (IACS); DNV GL AS (278); Det Norske Veritas (DNV); DNV-GL",
    "GL; Germanischer Lloyd",
    "IRS; Indian Register of Shipping (IRS / IRClass)",
    "KR; Korean Register of Shipping; KRS; 158",
    "LR; LRS; Lloyd's Register (160); Lloyds Register EMEA; Lloyd’s Register of Shipping (LR) (IACS)",
    "NKK; ClassNK; Class NK; Nippon Kaiji Kyokai (IACS); NK (Nippon Kaiji Kyokai); 169",
    "PRS; Polski Rejestr Statkow (Polish Register of Shipping)",
    "RINA; RINA Services S.p.A.; Registro Italiano Navale (IACS)",
    "RMRS; Russian Maritime Register of Shipping (RS); 191",
    "TL; Türk Loydu; Turkish Lloyd",
    "International Register of Shipping; International Register of Shipping (IRS)",
    "Isthmus Bureau of Shipping, S.A.; IBS",
    "Korea Classification Society; Korea Classification Society (KCS)",
    "Russian River Register",
    "CR Classification Society; China Corporation Register of Shipping",
    "Phoenix Register; Phoenix Register of Shipping (PhRS); Phoenix Register of Shipping (PRS)",
    "Continental Register of Shipping; Continental Register of Shipping (CRS)",
    "Veritas Register of Shipping Ltd; Veritas Register of Shipping (non-IACS)",
    "Maritime Lloyd; Maritime Lloyd (ML); ML - Maritime Lloyd",
    "Registro Internacional Naval; Registro Internacional Naval (RINAVE)",
    "Synthetic Register A; Synthetic Register A (IACS); Synthetic Register A (321); Synthetic Register (A)",
    "Synthetic Register B",
    "Other (IACS)",
    "Other (non-IACS)",
]
NAMES = [group.split("; ") for group in GROUPS]
KEYS = {organisation_key(names[0]) for names in NAMES}


@pytest.mark.sampled
@pytest.mark.parametrize("names", NAMES, ids=lambda names: names[0])
def test_one_organisation_has_one_key(names):
    assert {name: organisation_key(name) for name in names} == dict.fromkeys(
        names, organisation_key(names[0])
    )


def test_different_organisations_have_different_keys():
    assert len(KEYS) == len(GROUPS)


@pytest.mark.parametrize(
    "name",
    [
        "Bureau Veritas (LR)",
        "Bureau Veritas (160)",
        "LR (999)",
        "RINA (115)",
        "Korean Register (KCS)",
        "IRS (non-IACS)",
        "IRS Class",
        "DNV (withdrawn)",
        "Lloyd's Register (lost)",
        "ABS - suspended",
        "ex BV",
        "ABS/BV",
        "Lloyd's Register; DNV",
        "Maritime Lloyd (LR)",
        "Synthetic Register A (suspended)",
        "Synthetic Register A (115)",
        "IACS",
    ],
)
def test_a_name_in_doubt_is_no_listed_organisation(name):
    assert organisation_key(name) not in KEYS


@given(st.permutations(NAMES), st.sampled_from([" / ", "; ", ", ", " and "]))
def test_two_organisations_in_a_cell_are_neither(groups, separator):
    longest_names = [max(names, key=len) for names in groups[:2]]
    assert organisation_key(separator.join(longest_names)) not in KEYS
