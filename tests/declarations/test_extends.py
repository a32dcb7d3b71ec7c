from pathlib import Path

import pytest

from mkdocs_rfexposure import DeclarationError, assess
from mkdocs_rfexposure.declarations.loading import Loader, Sources
from mkdocs_rfexposure.rules.antenna_gain import Span, gain_in
from tests.support import device, radio, toml, write


def host(keys=None, **parts):
    """A host over `parts`. It extends them all in order, unless `keys` say otherwise."""
    top = {"name": "Host", "extends": [f"{name}.toml" for name in parts]} | (keys or {})
    files = {
        Path(f"{n}.toml").absolute(): toml(d).encode() for n, d in (parts | {"host": top}).items()
    }
    return Sources(Path("host.toml").absolute(), files).device()


def refusals(keys=None, **parts):
    with pytest.raises(DeclarationError) as caught:
        host(keys, **parts)
    return [f"{p.path.stem} {p.key}: {p.message}" for p in caught.value.problems]


def refusal(keys=None, **parts):
    (only,) = refusals(keys, **parts)
    return only


def on_radio(**keys):
    return {"radios": {"tx": keys}}


def on_mode(**keys):
    return on_radio(modes=[{"name": "main", **keys}])


def over(name, keys=None):
    return {"extends": f"{name}.toml"} | (keys or {})


def with_antenna(name="tx", **antenna):
    return device(radios={name: radio(gain=None, antenna="a")}) | {"antennas": {"a": antenna}}


def gain_dbi(mode, low_mhz, high_mhz):
    return gain_in(mode.feeds[0].gains[0], Span(low_mhz, high_mhz))


class TestMerging:
    def test_modes_merge_by_name(self):
        new = {"name": "new", "frequency": "1 GHz", "eirp": "1 W"}
        keys = on_radio(modes=[new, {"name": "main", "power": "3 dBm"}])
        kept, added = host(keys, module=device(tolerance="2 dB")).modes
        assert (kept.level_db, kept.tolerance_db, kept.spans) == (3, 2, ((2450, 2450),))
        assert (added.name, added.tolerance_db) == ("new", 0)

    def test_later_files_win(self):
        assert host(a=device(), b={"separation": "5 mm"}).separation_cm == 0.5

    def test_a_file_that_two_parts_share_does_not_undo_the_first(self):
        parts = {"base": device(), "a": over("base", {"separation": "5 mm"}), "b": over("base")}
        assert host({"extends": ["a.toml", "b.toml"]}, **parts).separation_cm == 0.5

    def test_a_file_listed_after_one_that_overrides_it_is_refused(self):
        keys = {"extends": ["a.toml", "base.toml"]}
        assert "List it first" in refusal(
            keys, base=device(), a=over("base", {"separation": "1 m"})
        )
        assert host(keys, base=device(), a=over("base", {"rules": "eu"})).rules == ("eu",)

    def test_identity_is_not_inherited(self):
        read = host(module=device() | {"model": "M", "fcc_id": "F", "ic_id": "I"})
        assert (read.name, read.model, read.fcc_id, read.ic_id) == ("Host", "", "", "")
        assert read.contained_ids("fcc_id") == ["F"]
        assert not host(module=device() | {"draft": True}).draft
        assert '"name" is missing' in refusal({"name": None}, module=device())

    def test_gain_tables_merge_by_frequency(self):
        module = with_antenna(gain={"2400-2500 MHz": "5 dBi", "5-6 GHz": "7 dBi"})
        (mode,) = host({"antennas": {"a": {"gain": {"2400-2480 MHz": "1 dBi"}}}}, m=module).modes
        assert [gain_dbi(mode, *s) for s in ((2400, 2480), (2400, 2500), (5000, 6000))] == [1, 5, 7]

    def test_a_gain_table_on_a_mode_merges_too(self):
        module = device(gain={"2-3 GHz": "5 dBi"})
        (mode,) = host(on_mode(gain={"5-6 GHz": "1 dBi"}), module=module).modes
        assert [gain_dbi(mode, 2450, 2450), gain_dbi(mode, 5500, 5500)] == [5, 1]

    def test_another_type_of_antenna_keeps_none_of_the_old_gains(self):
        keys = {"antennas": {"a": {"type": "Dish", "gain": {"5-6 GHz": "20 dBi"}}}}
        module = with_antenna(type="Chip", gain={"2-3 GHz": "0 dBi"})
        assert "no gain for 2450 MHz" in refusal(keys, module=module)

    def test_drop(self):
        module = device(radios={"tx": radio(), "rx": radio()})
        drop = {"radios": {"rx": {"drop": True}}}
        assert host(drop, module=module).radios == ["tx"]
        assert host(drop, module=module, again=drop).radios == ["tx"]
        assert "has no mode" in refusal(on_mode(drop=True), module=module)
        assert 'Did you mean "rx"' in refusal({"radios": {"rxx": {"drop": True}}}, module=module)

    def test_a_duty_basis_does_not_cover_another_files_duty(self):
        module = device(duty_cycle="50 %", duty_basis="TDD")
        assert host(module=module).modes[0].duty_basis == "TDD"
        assert host(on_mode(duty_cycle="1 %"), module=module).modes[0].duty_basis == ""

    def test_a_new_band_brings_its_cap(self):
        module = device(frequency=None, band="LTE 2", eirp_limit="40 dBm")
        assert host(on_mode(band="LTE 4"), module=module).modes[0].caps["fcc"].eirp_dbm == 30


class TestOverrides:
    @pytest.mark.parametrize(
        ("inherited", "override"),
        [
            ({"separation": "20 cm"}, {"separation": "5 mm"}),
            ({}, {"eirp": "1 W"}),
            ({}, {"chains": ["5 dBi", "5 dBi"]}),
            ({}, {"band": "LTE 12"}),
            ({"power": "1 ± 1 dBm"}, {"tolerance": "3 dB"}),
            ({"power": None, "tolerance": "1 dB"}, {"power": "1 ± 3 dBm"}),
            ({"eirp_limit": {"fcc": "2 W"}}, {"eirp_limit": "1 W"}),
            ({"measured_sar": "1 W/kg"}, {"measured_sar": {"fcc": "2 W/kg"}}),
            ({"method": {"fcc": "1mw"}}, {"method": {"fcc": "mpe"}}),
        ],
    )
    def test_one_that_a_nearer_key_would_defeat_is_refused(self, inherited, override):
        module = device(radios={"tx": radio(**inherited)})
        for keys in (override, on_radio(**override)):
            assert any(
                text.startswith("host ")
                and "would have no effect" in text
                and "module.toml" in text
                for text in refusals(keys, module=module)
            )

    def test_a_hosts_figure_for_a_market_beats_the_modules_for_one_rule_set(self):
        module = device(rules=["fcc-d01"], measured_sar={"fcc-d01": "0.5 W/kg"})
        for sar in ({"fcc": "1.7 W/kg"}, "1.7 W/kg"):
            (mode,) = host(on_mode(measured_sar=sar), module=module).modes
            assert mode.measured_sar_w_kg == {"fcc-d01": 1.7}

    @pytest.mark.parametrize(
        "keys",
        [
            {"antennas": {"A": {"gain": "9 dBi"}}},
            {"radios": {"T-x": radio()}},
            on_radio(**radio(name="Main")),
        ],
    )
    def test_a_respelt_name_is_not_taken_for_a_new_item(self, keys):
        assert "an extended file calls this" in refusal(keys, module=with_antenna(gain="0 dBi"))

    def test_a_new_antenna_does_not_undo_listed_chains(self):
        module = device(gain=None, chains=["2 dBi", "3 dBi"])
        assert "chains = 2" in refusal(on_mode(gain="3 dBi"), module=module)
        assert host(on_mode(gain="3 dBi", chains=2), module=module).modes[0].chains == 2

    @pytest.mark.parametrize("change", [{"gain": "6 dBi"}, {"cable_loss": "0 dB"}, {"chains": 2}])
    def test_more_gain_behind_an_inherited_radiated_power_is_refused(self, change):
        module = device(power=None, eirp="20 dBm", gain="2 dBi", cable_loss="1 dB")
        assert "Give the mode its new eirp" in refusal(on_mode(**change), module=module)
        assert host(on_mode(eirp="24 dBm", **change), module=module).modes[0].level_db == 24
        assert host(on_mode(gain="1 dBi"), module=module).modes[0].level_db == 20


class TestTwoModules:
    def test_radios_of_one_name_do_not_become_one(self):
        assert "Rename one of the radios" in refusal(a=device(), b=device(name="other"))

    def test_one_does_not_replace_the_others_antenna(self):
        first = with_antenna(gain="9 dBi")
        assert "Rename one of the antennas" in refusal(a=first, b=with_antenna("rx", gain="0 dBi"))
        assert host(a=first, b=with_antenna("rx", gain="9 dBi")).radios == ["tx", "rx"]

    def test_a_device_wide_setting_that_reaches_the_others_radio_is_noted(self):
        other = device("20 cm", radios={"rx": radio()})
        assert host(a=device("200 mm"), b=other).slips == ()
        borrowed = host(a=device("5 mm"), b=other | {"duty_cycle": "1 %"}).slips
        assert {(each.subject, each.place.keys) for each in borrowed} == {
            ("tx", ("separation",)),
            ("tx", ("duty_cycle",)),
        }


class TestMeasurements:
    MEASURED = device("5 mm", power="20 dBm", measured_sar="1 W/kg")

    @pytest.mark.parametrize(
        ("keys", "verdict"),
        [
            ({}, "complies"),
            (on_mode(power="19 dBm"), "complies"),
            (on_mode(power="21 dBm"), "needs-evaluation"),
            (on_mode(gain="1 dBi"), "needs-evaluation"),
            (on_mode(frequency="5 GHz"), "needs-evaluation"),
            ({"separation": "0 mm"}, "needs-evaluation"),
            ({"tolerance": "1 dB"}, "needs-evaluation"),
            (on_mode(power="21 dBm", measured_sar={"fcc": "1.3 W/kg"}), "complies"),
        ],
    )
    def test_one_holds_only_while_exposure_cannot_have_grown(self, keys, verdict):
        assert assess(host(keys, module=self.MEASURED)).verdict == verdict

    def test_what_its_file_leaves_open_is_fixed_by_the_first_file_that_gives_it(self):
        parts = {"m": self.MEASURED | {"separation": None}, "p": over("m", {"separation": "1 cm"})}
        assert assess(host(over("p"), **parts)).verdict == "complies"
        closer = host(over("p", {"separation": "5 mm"}), **parts)
        assert assess(closer).verdict == "needs-evaluation"

    def test_one_does_not_reach_a_mode_that_was_not_measured(self):
        module = device() | {"measured_sar": "1 W/kg"}
        assert "does not declare in full" in refusal({"radios": {"rx": radio()}}, module=module)

    def test_results_for_different_conditions_are_not_mixed(self):
        lower = over("m", on_mode(power="10 dBm", measured_sar={"eu": "0.1 W/kg"}))
        keys = over("p", on_mode(power="20 dBm")) | {"rules": ["fcc", "eu"]}
        assert "other conditions" in refusal(keys, m=self.MEASURED, p=lower)


class TestSimultaneous:
    @pytest.mark.parametrize(
        ("inherited", "own", "sets"),
        [
            (None, None, {"abcx"}),
            ([], None, {"ax", "bx", "cx"}),
            ([["a", "b"]], None, {"abx", "cx"}),
            ([["a", "b"]], [["c", "x"]], {"cx"}),
        ],
    )
    def test_an_added_radio_is_on_with_all_until_the_host_says(self, inherited, own, sets):
        module = device(radios=dict.fromkeys("abc", radio())) | {"simultaneous": inherited}
        read = host({"radios": {"x": radio()}, "simultaneous": own}, module=module)
        assert set(map("".join, read.sets)) == sets

    def test_sets_in_a_file_without_radios_say_nothing_of_radios_that_they_do_not_name(self):
        keys = device(radios=dict.fromkeys("abx", radio()))
        assert host(keys, defaults={"simultaneous": [["a", "b"]]}).sets == (("a", "b", "x"),)

    def test_a_dropped_radio_leaves_its_sets(self):
        module = device(radios=dict.fromkeys("abc", radio())) | {"simultaneous": [["a", "b", "c"]]}
        assert host({"radios": {"b": {"drop": True}}}, module=module).sets == (("a", "c"),)

    def test_a_modules_antenna_spacing_does_not_cover_an_added_radio(self):
        module = device() | {"antenna_spacing": "3 cm"}
        assert host(module=module).antenna_spacing_cm == 3
        assert host({"radios": {"x": radio()}}, module=module).antenna_spacing_cm is None


class TestFiles:
    def test_an_error_names_the_file_that_holds_it(self):
        assert refusal(module=device(power="1")).startswith("module radios.tx.modes[1].power:")

    def test_every_missing_or_broken_file_is_reported(self):
        found = refusals({"extends": ["a.toml", "b.toml", "c.toml"]}, c={"rules": "x"})
        assert [text.split(" cannot")[0] for text in found[1:]] == [
            'host extends: "a.toml"',
            'host extends: "b.toml"',
        ]
        assert found[0].startswith("c rules:")

    def test_a_cycle(self):
        assert "host.toml > a.toml > host.toml" in refusal(a=over("host"))

    def test_depth(self):
        def chain(files):
            return {f"p{i}": over(f"p{i + 1}") for i in range(1, files)} | {f"p{files}": device()}

        assert len(host(over("p1"), **chain(16)).parts) == 16
        assert "over 16 files deep" in refusal(over("p1"), **chain(17))

    def test_a_broken_file_is_read_once_however_many_routes_lead_to_it(self):
        reads = []

        def read(path):
            reads.append(level := int(path.stem))
            return toml({"extends": [f"{level + 1}.toml"] * 2} if level < 10 else "=").encode()

        with pytest.raises(DeclarationError, match="not valid TOML"):
            Loader(read=read).device(Path("0.toml"))
        assert reads == list(range(11))

    def test_paths_are_relative_and_stay_inside_the_root(self, tmp_path):
        top = {"name": "Host", "extends": "..\\outside.toml"}
        write(tmp_path, {"outside.toml": device(), "devices/host.toml": top})
        write(tmp_path, {"devices/linked.toml": top | {"extends": "_link.toml"}})
        root = tmp_path / "devices"
        (root / "_link.toml").symlink_to(tmp_path / "outside.toml")
        assert Loader().device(root / "host.toml").radios == ["tx"]
        for name in ("host.toml", "linked.toml"):
            with pytest.raises(DeclarationError, match="outside the devices folder"):
                Loader(root).device(root / name)
