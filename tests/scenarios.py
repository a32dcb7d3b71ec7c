"""Fixed modes and devices of the less usual kinds. tests/crossing has the random ones."""

from tests.support import ALL_RULES, device, radio

DISH = {"frequency": "14000 MHz", "power": "8 W", "gain": "43 dBi", "diameter": "1.2 m"}
FIELDS = {"e": "4 V/m", "h": "0.3 A/m"}
COIL = {"frequency": "140 kHz", "measured_field": FIELDS}
NO_POWER = {"power": None, "gain": None}
BOTH = {"general": "100 cm", "occupational": "40 cm"}
EVERY_EVALUATION = device(
    BOTH,
    ALL_RULES,
    {
        "coil": radio(**COIL | NO_POWER, separation="1 m"),
        "dish": radio(**DISH),
        "handset": radio(**NO_POWER, measured_sar="0.4 W/kg", separation="5 mm"),
        "mimo": radio(power=["3 W", "2 W"]),
    },
)
