"""The words of ship types: in lower case, singular and without punctuation."""

from srp_tui.regimes.ship_kinds import ShipKind

# A word as it is written in the tables below, and its other spellings.
SPELLINGS = {
    "activity": "activities",
    "and": "cum",
    "auxiliary": "aux, auxiliaries",
    "bulk": "blk",
    "cargo": "cgo, freight, freighter, cargoes",
    "carrier": "carr, carrying",
    "chemical": "chem, oilchem",
    "container": "containership, containerised, containerized, boxship, box ship, cont",
    "control": "cntrl",
    "dredger": "dredge, dredging",
    "drilling": "drill, drillship",
    "ferry": "ferries, ferryboat",
    "fishing": "fishery, fisheries",
    "general": "gen",
    "highspeed": "high speed, hsc",
    "hovercraft": "air cushion vehicle",
    "liquefied": "liquified",
    "multipurpose": "multi purpose, mpp, mpv",
    "nonpropelled": "non propelled, non self propelled, not self propelled, unpropelled, dumb",
    "offshore": "off shore",
    "passenger": "pax, pass",
    "pleasure": "not engaged in trade, non commercial",
    "pollution": "pollutn, polution, antipollution",
    "product": "prod",
    "production": "floating prod",
    "refrigerated": "refrig, refrigerating",
    "ropax": "ro pax",
    "roro": "ro ro, roll on roll off, roll on off, ro lo",
    "standby": "stand by",
    "sulphur": "sulfur",
    "tanker": "tankship, tank ship, tank vessel, tkr",
    "tug": "tugboat",
    "underwater": "uw",
    "unspecified": """
        not specified, not otherwise specified, no additional information, no additional info,
        non specific, non specified, nei, function unknown, unknown carrier""",
    "vessel": "vssl, vsl, ves, sh",
}

# What a phrase says that a ship is, or could be.
TERMS = {
    ShipKind.OIL: """
        oil, crude, product, petroleum, asphalt, bitumen, shuttle tanker, vlcc, ulcc, suezmax, aframax,
        gas oil, coal oil mixture""",
    ShipKind.CHEMICAL: """
        chemical, parcel tanker, acid, sulphuric, phosphoric, sulphur, caustic, caustic soda, methanol,
        caprolactam""",
    ShipKind.NLS: "nls, noxious liquid",
    ShipKind.CHEMICAL | ShipKind.NLS: "vegetable oil, edible oil, palm oil, animal oil, vegetable animal oil",
    ShipKind.LNG: "lng, natural gas",
    ShipKind.LPG: "lpg, petroleum gas, vlgc",
    ShipKind.OTHER_GAS: "co2, cng, compressed natural gas, ethylene, ethane, hydrogen, leg, lh2",
    ShipKind.GAS: "gas, ammonia",
    ShipKind.COMBINATION: "combination carrier, combined carrier, obo, cabu, cleanbu, probo",
    ShipKind.BULK: "bulk, bulker, ore, vloc, capesize, supramax, ultramax, kamsarmax, newcastlemax",
    ShipKind.PASSENGER: "passenger",
    ShipKind.CRUISE: "cruise, ocean liner",
    ShipKind.RO_PAX: "ropax",
    ShipKind.CONTAINER: """
        container, cellular, ulcv, ulcs, reefer container, refrigerated container, container reefer""",
    ShipKind.GENERAL_CARGO: """
        general cargo, general dry cargo, cargo general, break bulk, breakbulk, tweendecker,
        tween decker, singledecker, cargo ship general, open hatch cargo""",
    ShipKind.GENERAL_CARGO | ShipKind.OTHER_CARGO: "deck cargo, deck carrier, pallet, palletised, palletized",
    ShipKind.GENERAL_CARGO | ShipKind.BULK: "timber, wood, log, lumber, pulp, paper, forest product",
    ShipKind.REEFER: "reefer, refrigerated, fruit",
    ShipKind.REEFER | ShipKind.FISHING: "fish carrier",
    ShipKind.RO_RO: "roro",
    ShipKind.RO_RO | ShipKind.CONTAINER: "conro, con ro",
    ShipKind.RO_RO | ShipKind.OTHER_CARGO: "landing craft, rail, rail vehicle, railway, train, trailer",
    ShipKind.VEHICLES: "vehicle, car, truck, pcc, pctc, automobile",
    ShipKind.LIVESTOCK: "livestock, live stock, cattle",
    ShipKind.HEAVY_LOAD: "heavy load, heavy lift, heavylift, hl, heavy cargo, yacht carrier, heavy transport",
    ShipKind.OTHER_CARGO: "barge carrier, lash, nuclear fuel, munition, ammunition",
    ShipKind.BARGE: "barge, pontoon, lighter, nonpropelled",
    ShipKind.SUPPLY: "supply, psv, osv, orsv, o r s v, pipe carrier",
    ShipKind.SUPPLY | ShipKind.TUG: "ahts, anchor handling, anchor handler",
    ShipKind.SUPPLY | ShipKind.OTHER_SERVICE: "offshore support, offshore service",
    ShipKind.TUG: "tug, aht, towing, tow, towage, pushing, towboat, pusher, pushboat, push boat, tractor",
    ShipKind.DREDGER: """
        dredger, tshd, sand dredger, aggregate dredger, water injection, water jet, sand suction""",
    ShipKind.DRILLING: "drilling, modu, oil rig, oil drilling",
    ShipKind.PRODUCTION: "fpso, production, production storage, production and storage, fpu, gas processing",
    ShipKind.FISHING: """
        fishing, fish catching, trawler, seiner, longliner, long liner, netter, gillnetter, whaler,
        whale catcher, seal catcher, sealer, jigger, troller, trap setter, crabber, shrimper, seine,
        longline, gillnet, trawl""",
    ShipKind.FISHING | ShipKind.FISH_FACTORY | ShipKind.OTHER_SERVICE: "fish",
    ShipKind.FISH_FACTORY: "factory, fish factory, fish processing",
    ShipKind.YACHT: "yacht, superyacht, motoryacht",
    ShipKind.YACHT
    | ShipKind.OTHER_SERVICE: "pleasure, recreational, leisure, sailing, sail, sailboat, houseboat",
    ShipKind.OTHER_SERVICE: """
        other type, other ship type, other activity, special activity, special purpose, sps,
        accommodation, flotel, platform, rig, jack up, jackup, liftboat, lift boat, self elevating,
        construction, installation, maintenance, repair, work, workboat, workship, utility, support,
        crew, crewboat, ctv, sov, csov, dsv, errv, service operation, wind farm, windfarm, wind turbine,
        oil well, well stimulation,
        well intervention, well testing, production testing, subsea, rov, diving,
        dive, underwater, trenching, burying, pipelayer, pipelay, pipe layer, pipe laying, cable,
        cablelayer, cableship, crane, derrick, sheerleg, piling, pile driving, mooring, buoy,
        lighthouse, lightship, light vessel, light ship, tender, launch, pilot, patrol, rescue, sar,
        salvage, standby, safety, guard, emergency, fire fighting, firefighting, fire, fireboat,
        pollution, oil pollution, oil recovery, oil reclamation, oil spill, spill, skimmer, waste,
        garbage, sludge, effluent, incinerator, tank cleaning, research, survey, surveying, seismic,
        seismographic, oceanographic, hydrographic, meteorological, weather, geophysical, geotechnical,
        exploration, scientific, training, school, icebreaker, ice breaker, icebreaking, hopper, mining,
        depot, power station, powership, power plant, restaurant, museum, exhibition, theatre, mission,
        hospital, medical, dock, drydock, linkspan, jetty, fish farm, aquaculture, live fish,
        live fish carrier, well boat, wellboat, fishing research, fishing patrol, fishing support,
        fishing protection, kelp, pearl shell, primitive, dhow, industrial vessel, law enforcement,
        police, custom, government, coastguard, military, naval, navy, warship, war ship, auxiliary,
        logistic, frigate, destroyer, corvette, submarine, minehunter, minesweeper, minelayer,
        aircraft carrier, helicopter carrier, troopship, torpedo, attack, assault, landing ship,
        tank landing, degaussing, rocket, radio station, stone dumping, rock dumping, rock installation,
        fallpipe, mine, combat, command, radar, radio, missile, amphibious, gunboat, netlayer,
        net tender, boom defence, countermeasure, pumping, desalination, law enforce, yacht support,
        jacket, salvor, chase, commissioning, cadet, laboratory, observation, monitoring, environmental,
        wreck removal, water sampling, cruiser, noncombatant, combatant, weapon, trial, well test,
        service ship, service vessel, service craft, work boat, oily waste, oily water, slop reception,
        sewage, sweeper, buoyage, ice management, hydrography, cable lay, walk to work, w2w, mpsv, imr,
        osrv, orv, plsv, wtiv, tlp, spar, floatel, barrack, line handling, linesman, fifi, fi fi,
        ambulance, lifeboat, life boat, surveillance, intelligence, trencher, excavator, bed leveller,
        plough, blasting, coring, anchor hoy""",
    ShipKind.CEMENT: "cement",
    ShipKind.WOODCHIP: "woodchip, chip",
    ShipKind.AGGREGATES: "aggregate, sand, gravel",
    ShipKind.OTHER_DRY_BULK: "limestone, stone, urea, sugar, powder, alumina, gypsum, slurry",
    ShipKind.OTHER_LIQUID: """
        water, wine, juice, beer, molasses, latex, alcohol, glue, fish oil, replenishment""",
    ShipKind.STORAGE: "fso, fsu, fsru, floating storage, storage unit, regasification",
    ShipKind.TANK_BARGE: "articulated tug barge, integrated tug barge",
}

# These say little alone, and are weighed with the rest of the name.
HINTS = """
    tanker, tank, bunker, bunkering, liquid, storage, cargo, ferry, highspeed, multipurpose, offshore"""

# These change nothing, and name no type by themselves.
NEUTRAL = """
    ship, vessel, carrier, craft, boat, unit, type, of, a, an, the, and, or, for, in, with, on, to, all,
    other, unspecified, general, special, specialised, specialized, purpose, service, operation, ops,
    engaged, activity, commercial, private, merchant, marine, sea, seagoing, going, ocean, deep,
    coastal, inland, waterway, river, lake, laker, great, only, harbour, harbor, port, terminal, motor,
    steam, self, propelled, discharging, discharge, unloading, unloader, geared, gearless, fully, full,
    open, hatch, single, double, twin, hull, hulled, deck, decker, multi, semi, sub, submersible,
    semisubmersible, floating, mobile, stationary, fixed, column, stabilized, stabilised, articulated,
    integrated, split, small, mini, large, very, ultra, handy, handysize, handymax, panamax, post, neo,
    feeder, feedermax, mr, lr1, lr2, mr1, mr2, imo, i, ii, iii, class, ice, polar, esp, dry, liquefied,
    pressurised, pressurized, molten, refined, clean, dirty, orange, coal, grain, salt, iron, wooden,
    build, traditional, combined, combination, pure, road, transport, transportation, transfer, fast,
    catamaran, hydrofoil, hovercraft, air cushion, day, excursion, expedition, suction, cutter,
    trailing, grab, bucket, ladder, wheel, dipper, backhoe, hoe, back, stern, side, beam, purse,
    freezer, wet, whale, set, tuna, squid, pole, line, layer, laying, pipe, handling, escort, search,
    control, anti, response, recovery, disposal, collection, processing, offloading, equipment,
    facility, well, hazard, hazardous, hazardous category, category, major, minor, recognizable, b, c,
    d, x, y, z, dg, substance, coast, mega, super, luxury, charter, lo lo, lolo, sd, swath, asd,
    reserved for future use, this, inspected, multifunction, functional, multifunctional, public,
    cylindrical, trans, hunter, launching, hazardous cargo, haz, conventional, domestic, international,
    short, long, range, medium, coaster, shelter, box, shaped, flat, top, spud, dp, dp2, dp3, stainless,
    steel, coated, membrane, moss, oceangoing, role, field, protection, intervention, moving, rigged,
    liner, black, white, ended, sightseeing, tour, covered, closed, infantry, chaser, miscellaneous,
    misc, lay, fibre, optic, install, extended, unitised, unitized, tween, length, breadth, exceeds,
    200m, 25m, 15m, light, shallow, draft, draught, paddle, diesel, electric, nuclear, propulsion,
    outrigger, otter, pelagic, bottom, midwater, shrimp, crab, scallop, pot, hook, net, drift, mother,
    mothership, aluminium, standard, modular, mixed, various, use, used, trade, trading, dangerous,
    good, cc, hazmat, os"""

# Whatever unknown word describes one of these, it is still that.
SURE_NOUNS = "tug, dredger, trawler, seiner, yacht, pontoon, platform, rig"

NEGATIONS = "no, non, not, ex, former, formerly, except, excluding, excl, without, than, converted, unknown"

# A typo is corrected only towards these words, which are unlike the other words of the trade.
OFTEN_MISTYPED = """
    bulk, bulker, carrier, tanker, chemical, product, combination, passenger, cruise, container,
    containership, general, cargo, refrigerated, vehicle, livestock, offshore, supply, dredger, yacht,
    fishing, vessel, ship, multipurpose, liquefied, research, special, purpose, commercial, cement, oil,
    gas"""
