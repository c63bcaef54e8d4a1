"""The kinds of ship that can be told apart by name, and the names under which a regime lists them."""

from enum import Flag, auto


class ShipKind(Flag):
    """A kind of ship. Several together mean "one of these"."""

    OIL = auto()
    CHEMICAL = auto()
    NLS = auto()
    LNG = auto()
    LPG = auto()
    OTHER_GAS = auto()
    COMBINATION = auto()
    BULK = auto()
    CRUISE = auto()
    RO_PAX = auto()
    FAST_PASSENGER = auto()
    OTHER_PASSENGER = auto()
    CONTAINER = auto()
    GENERAL_CARGO = auto()
    REEFER = auto()
    RO_RO = auto()
    VEHICLES = auto()
    LIVESTOCK = auto()
    HEAVY_LOAD = auto()
    FAST_CARGO = auto()
    OTHER_CARGO = auto()
    BARGE = auto()
    SUPPLY = auto()
    TUG = auto()
    DREDGER = auto()
    DRILLING = auto()
    PRODUCTION = auto()
    FISHING = auto()
    FISH_FACTORY = auto()
    YACHT = auto()
    OTHER_SERVICE = auto()
    CEMENT = auto()
    WOODCHIP = auto()
    AGGREGATES = auto()
    OTHER_DRY_BULK = auto()
    OTHER_LIQUID = auto()
    STORAGE = auto()
    TANK_BARGE = auto()

    GAS = LNG | LPG | OTHER_GAS
    TANKER = OIL | CHEMICAL | NLS | GAS
    PASSENGER = CRUISE | RO_PAX | FAST_PASSENGER | OTHER_PASSENGER
    SERVICE = SUPPLY | TUG | DREDGER | DRILLING | PRODUCTION | FISHING | FISH_FACTORY | YACHT | OTHER_SERVICE
    # Whether these count as bulk carriers or tankers depends on the ship's certificates, not on its name.
    DOUBTFUL = CEMENT | WOODCHIP | AGGREGATES | OTHER_DRY_BULK | OTHER_LIQUID | STORAGE | TANK_BARGE


NO_KIND = ShipKind(0)

# The names that stand for a whole kind. "Ship", "vessel", "carrier", "craft" and "boat" may be added.
WHOLE_KINDS = {
    ShipKind.TANKER: "tanker",
    ShipKind.OIL: "oil tanker",
    ShipKind.CHEMICAL: "chemical tanker, chemical",
    ShipKind.NLS: "nls tanker, nls, noxious liquid substance tanker",
    ShipKind.GAS: "gas, gas tanker, liquefied gas, liquefied gas tanker",
    ShipKind.LNG: "lng, lng tanker",
    ShipKind.LPG: "lpg, lpg tanker",
    ShipKind.COMBINATION: "combination, obo",
    ShipKind.BULK: "bulk, bulker, dry bulk",
    ShipKind.PASSENGER: "passenger",
    ShipKind.CRUISE: "cruise, cruise passenger",
    ShipKind.RO_PAX: "ropax, roro passenger",
    ShipKind.FAST_PASSENGER: "highspeed passenger",
    ShipKind.CONTAINER: "container",
    ShipKind.GENERAL_CARGO: "general cargo, general cargo multipurpose, general dry cargo",
    ShipKind.REEFER: "reefer, refrigerated, refrigerated cargo",
    ShipKind.RO_RO: "roro, roro cargo",
    ShipKind.VEHICLES: "vehicle, car",
    ShipKind.LIVESTOCK: "livestock",
    ShipKind.HEAVY_LOAD: "heavy load, heavy lift",
    ShipKind.FAST_CARGO: "highspeed cargo",
    ShipKind.BARGE | ShipKind.TANK_BARGE: "barge",
    ShipKind.SUPPLY: "supply, offshore supply",
    ShipKind.TUG: "tug",
    ShipKind.DREDGER: "dredger",
    ShipKind.DRILLING: "modu, mobile offshore drilling unit",
    ShipKind.PRODUCTION: "fpso",
    ShipKind.DRILLING | ShipKind.PRODUCTION: "modu fpso, modu and fpso",
    ShipKind.FISHING: "fishing",
    ShipKind.FISH_FACTORY: "fish factory",
    ShipKind.YACHT: "yacht",
    ShipKind.OTHER_SERVICE: "other special activity, other type",
    ShipKind.CEMENT: "cement",
    ShipKind.WOODCHIP: "woodchip, wood chip",
    ShipKind.AGGREGATES: "aggregate",
    ShipKind.STORAGE: "storage unit, floating storage unit",
    ShipKind.TANK_BARGE: "tank barge",
}

# Some records count the second kind under the first, and some do not.
SOMETIMES_INCLUDED = {
    ShipKind.RO_RO: ShipKind.VEHICLES,
    ShipKind.FISHING: ShipKind.FISH_FACTORY,
}
