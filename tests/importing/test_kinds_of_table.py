"""The ways in which labs and module makers lay a table out. Each EIRP is added up by hand."""

import math

import pytest

from mkdocs_rfexposure import assess
from tests.importing.tables import workbook

NO_OPTIONS = {"frequency": None, "gain": None}
TABLES = {
    "channels by number": (
        "Mode,Tune-up power (dBm),,,Gain (dBi)\n,1,6,11,\n802.11b,17,19,-,1\n",
        [18, 20],
    ),
    "channels by frequency": (
        "Mode,Tune-up power (dBm),,Gain (dBi)\n,2412,2437,\n802.11b,17,19,1\n",
        [18, 20],
    ),
    "channels by name": (
        "Band,Low (dBm),Mid (dBm),High (dBm),Gain (dBi)\nLTE B2,22,24,23,1\n",
        [23, 25, 24],
    ),
    "channels under a title": (
        "Antenna gain: 1 dBi\nTarget power (dBm)\nMode,CH1,CH6\n802.11g,14,16\n",
        [15, 17],
    ),
    "channels in rows": (
        "Mode,Channel,Power (dBm),Gain (dBi)\n802.11n HT20,36,14,1\n,149,16,1\n",
        [15, 17],
    ),
    "bands across": (
        "Mode,Tune-up power (dBm),,Gain (dBi),\n,2.4 GHz,5 GHz,2.4 GHz,5 GHz\n802.11n,18,16,1,4\n",
        [19, 20],
    ),
    "modes across": (
        "Channel,Frequency (MHz),802.11b (dBm),802.11g (dBm),Gain (dBi)\n1,2412,18,16,1\n",
        [19, 17],
    ),
    "headings down the side": (
        "Mode,802.11b,802.11g\nFrequency (MHz),2412,2437\nPower (dBm),18,16\nGain (dBi),1,1\n",
        [19, 17],
    ),
    "min, typ and max under one heading": (
        "Mode,Output power (dBm),,,Gain (dBi)\n,Min,Typ,Max,\n11b,14,16,18,1\n11g,9,15,-,1\n",
        [19, 16],
    ),
    "a data sheet": (
        "Antenna gain 1 dBi\nParameter,Condition,Min,Typ,Max,Unit\nSupply voltage,,3,3.3,3.6,V\n"
        "Output power,802.11b,14,16,18,dBm\n,802.11g,,15,,dBm\nSensitivity,802.11b,,-97,,dBm\n",
        [19, 16],
    ),
    "two chains": (
        "Mode,Chain 0 (dBm),Chain 1 (dBm),Gain (dBi)\n802.11ac,20,20,0\n",
        [26.02],
    ),
    "two chains and their total": (
        "Mode,Ant 1 Power (dBm),Ant 2 (dBm),Total (dBm),Gain (dBi)\n802.11ac,20,20,23,0\n",
        [26.02],
    ),
    "a count of chains": (
        "Mode,Power per chain (dBm),Chains,Gain (dBi)\n802.11ac,20,4,0\n",
        [32.04],
    ),
    "a total with two antennas": (
        "Mode,Total power (dBm),Ant 1 gain (dBi),Ant 2 gain (dBi)\n802.11ac,20,3,3\n",
        [26.01],
    ),
    "chains in rows": (
        "Mode,Antenna,Power (dBm),Gain (dBi)\n802.11ac,Ant A,20,0\n,Ant B,20,0\n",
        [26.02],
    ),
    "chains in names": (
        "Mode,Power (dBm),Gain (dBi)\n802.11ac Ant1,20,0\n802.11ac Ant2,20,0\n",
        [26.02],
    ),
    "chains with a table of antennas": (
        "Mode,Ant 1 (dBm),Ant 2 (dBm)\n802.11ac,20,10\n\nAntenna,Gain (dBi)\n1,6\n2,0\n",
        [20 * math.log10(10 ** (26 / 20) + 10 ** (10 / 20))],
    ),
    "chains of one table after another": (
        "Mode,Channel,Chain,Power (dBm),Gain (dBi)\n11g,Low,0,20,0\n11g,High,0,10,0\n"
        "11g,Low,1,20,0\n11g,High,1,10,0\n",
        [26.02, 16.02],
    ),
    "chains with a directional gain": (
        "Mode,Ant 1 (dBm),Ant 2 (dBm),Directional gain (dBi)\n802.11ac,20,20,5\n",
        [28.01],
    ),
    "SISO beside MIMO": (
        "Mode,SISO (dBm),,MIMO (dBm),,Gain (dBi)\n,Ant 1,Ant 2,Ant 1,Ant 2,\n11ac,20,19,17,17,0\n",
        [20, 19, 23.02],
    ),
    "antennas to choose from": (
        "Mode,Antenna,Power (dBm),Gain (dBi)\nBLE,PCB,4,0\nBLE,Dipole,4,3\n",
        [4, 7],
    ),
    "a tolerance in the heading": ("Mode,Target (dBm) ±1.5 dB,Gain (dBi)\nBLE,4,0\n", [5.5]),
    "a tolerance in a note": ("Mode,Target (dBm),Gain (dBi)\nBLE,4,0\nTolerance: ±2 dB\n", [6]),
    "slots in names": (
        "Mode,Burst power (dBm),Gain (dBi)\nGSM850 1 slot,33,0\nGPRS850 4 Tx slots,30,0\n",
        [23.97, 26.99],
    ),
    "slots across": (
        "Band,Tune-up power (dBm),,Gain (dBi)\n,1 Tx slot,2 Tx slots,\nGSM 850,33,32,0\n",
        [23.97, 25.98],
    ),
    "slots that are averaged already": (
        "Mode,Frame-average power (dBm),Gain (dBi)\nGPRS 850 2 slots,26,0\n",
        [26],
    ),
    "a field strength": (
        "Mode,Frequency (MHz),Field strength (dBµV/m @ 3m)\nOOK,433.92,95.23\n",
        [0],
    ),
    "gains by band in one line": (
        "Mode,Power (dBm)\nBLE,4\n802.11a,15\nAntenna gain: BT 1 dBi; 5G WLAN 4 dBi\n",
        [5, 19],
    ),
    "a table of antennas below": (
        "Band,Power (dBm)\nLTE B2,24\nLTE B12,24\n\n"
        "Antenna type,Frequency (MHz),Peak gain (dBi)\nPIFA,698-960,1\nPIFA,1710-2200,3\n",
        [27, 25],
    ),
    "side by side without a gap": (
        "Band,Power (dBm),Gain (dBi),Band,Power (dBm),Gain (dBi)\nB2,24,1,B12,23,0\nB4,22,1,,,\n",
        [25, 23, 23],
    ),
    "bands as titles inside the table": (
        "Mode,Power (dBm),Gain (dBi)\n2.4 GHz WLAN\nHT20,18,1\n5 GHz WLAN\nHT20,16,4\n",
        [19, 20],
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_each_power_reaches_the_declaration(importer, kind):
    table, eirps_dbm = TABLES[kind]
    modes = assess(importer.device(table, **NO_OPTIONS)).rule_sets["fcc"].modes
    found_dbm = [10 * math.log10(mode.eirp_mw) for mode in modes]
    assert found_dbm == pytest.approx(eirps_dbm, abs=0.02)


# The uplinks of 3GPP TS 36.101 and 38.101-1, and the channels of IEEE 802.11.
@pytest.mark.parametrize(
    ("name", "radio", "spans"),
    [
        ("B2", "Cellular", [(1850, 1910)]),
        ("Band 2", "Cellular", [(1850, 1910)]),
        ("LTE FDD Band 4", "Cellular", [(1710, 1755)]),
        ("LTE-TDD B41", "Cellular", [(2496, 2690)]),
        ("Cat-M1 Band 12", "Cellular", [(699, 716)]),
        ("NB-IoT B13", "Cellular", [(777, 787)]),
        ("LTE B2/B12", "Cellular", [(1850, 1910), (699, 716)]),
        ("PCS 1900", "Cellular", [(1850, 1910)]),
        ("DCS1800", "Cellular", [(1710, 1785)]),
        ("EGSM900", "Cellular", [(880, 915)]),
        ("WCDMA II", "Cellular", [(1850, 1910)]),
        ("UMTS Band 5", "Cellular", [(824, 849)]),
        ("WCDMA 850", "Cellular", [(824, 849)]),
        ("n41", "NR", [(2496, 2690)]),
        ("5G NR n77", "NR", [(3300, 4200)]),
        ("2.4GWIFI", "Wi-Fi 2.4 GHz", [(2400, 2483.5)]),
        ("5GWIFI", "Wi-Fi 5 GHz", [(5150, 5850)]),
        ("5.8G", "Wi-Fi 5 GHz", [(5150, 5850)]),
        ("WLAN 6 GHz", "Wi-Fi 6 GHz", [(5925, 7125)]),
        ("UNII-2A", "Wi-Fi 5 GHz", [(5250, 5350)]),
        ("802.11n CH6", "Wi-Fi 2.4 GHz", [(2437, 2437)]),
        ("802.11ax CH149", "Wi-Fi 5 GHz", [(5745, 5745)]),
        ("802.11n Band 4", "Wi-Fi 5 GHz", [(5150, 5850)]),
        ("LoRa EU868", "LoRa", [(863, 870)]),
        ("BT 5.0 LE", "Bluetooth", [(2402, 2480)]),
        ("LoRa 902-928 MHz", "LoRa", [(902, 928)]),
    ],
)
@pytest.mark.parametrize("heading", ["Mode", "Band", "Frequency band"])
def test_a_named_band_wins_over_the_option(importer, heading, name, radio, spans):
    (mode,) = importer.modes(f"{heading},Power (dBm)\n{name},10\n", frequency="100 MHz")
    assert (mode.radio, list(mode.spans)) == (radio, spans)


@pytest.mark.parametrize("cell", ["TBD", "see note", "low power", "max", "17/18", ">20"])
@pytest.mark.parametrize("first", [True, False])
def test_a_row_without_a_clear_power_never_vanishes(importer, cell, first):
    rows = [f"Cellular,Band 12,{cell}", "BT,BLE,4"][:: 1 if first else -1]
    assert cell in importer.refusal("\n".join(["Radio,Band,Power (dBm)", *rows]))


def test_an_unknown_band_is_not_guessed(importer):
    assert "no frequency" in importer.refusal("Band,Power (dBm)\nLTE B2/B99,23\n", frequency=None)


def test_a_power_outside_the_tables_is_reported(importer):
    remarks = importer.remarks("LoRa sends 27 dBm\nMode,Power (dBm),Other\nBLE,4,7\n")
    assert "LoRa sends 27 dBm" in remarks
    assert 'Ignored columns: "Other"' in remarks


def test_a_second_table_with_an_unknown_heading_is_reported(importer):
    table = "Mode,Power (dBm)\nBLE,4\n\nMode,Frequency (MHz),Leistung\nLoRa,915,30\n"
    assert 'table in line 4. If "Leistung" is one' in importer.remarks(table)


def test_a_sheets_name_tells_its_band(importer):
    def rename(sheet):
        sheet.title = "WLAN 5GHz"

    (mode,) = importer.modes(workbook([["Mode", "Power (dBm)"], ["HT20", 9]], rename))
    assert mode.spans == ((5150, 5850),)


def test_the_identity_rules_and_distance_are_taken_from_their_labels(importer):
    device = importer.device(
        'Model:,"EX-1 ""x"" # y"\nFCC ID: 2AXXX-EX1\nIC: 12345-EX1\nRSS-102 Issue 5\n'
        "Separation distance: 30 cm\nMode,Power (dBm)\nBLE,4\n",
        separation=None,
    )
    assert (device.model, device.fcc_id, device.ic_id) == ('EX-1 "x" # y', "2AXXX-EX1", "12345-EX1")
    assert (list(assess(device).rule_sets), device.modes[0].separation_cm) == (["ised-5"], 30)
