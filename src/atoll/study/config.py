"""The workflow's configuration: which studies to run, at which scale, in jobs of what size."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from atoll.basics.errors import InputError, located, unknown
from atoll.report.options import TEXT, list_of
from atoll.study.declared_keys import COUNT, SCALES, SETTINGS, described, record
from atoll.study.model import Study
from atoll.study.paths import ARCHIVE
from atoll.study.reader import check_distinct, read_study
from atoll.study.validation import check_shape
from atoll.study.yamlfile import parse_yaml, read_yaml

SUFFIXES = (".yaml", ".yml")
COMPETITIONS = "competitions"

CONFIG = record(
    {
        "scale": described("How much of each study to run.", {"enum": list(SCALES)}),
        "studies": described(
            "Names from config/studies/ or config/competitions/, or paths relative to this file; null for all in"
            " config/studies/.",
            {**list_of(TEXT), "type": ["array", "string", "null"]},
        ),
        "runs_per_job": described(
            "Seeds of one configuration in a job; null packs jobs by planned work.",
            {**COUNT, "type": ["integer", "null"]},
        ),
        "archive": described(
            "A folder of archived runs that count as made, relative to the working folder; null for none.",
            {**TEXT, "type": ["string", "null"]},
        ),
        "overrides": described(
            "Settings that win over everything in a study's file, by study.",
            {"type": "object", "additionalProperties": record(SETTINGS)},
        ),
    }
)


@dataclass(frozen=True)
class Config:
    studies: tuple[Path, ...]
    scale: str = "quick"
    runs_per_job: int | None = None
    archive: Path | None = ARCHIVE
    overrides: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    competitions: Mapping[str, Path] = field(default_factory=dict)
    """The ready studies, which are run only when they are named."""

    def with_named(self, names: Iterable[object]) -> "Config":
        """Add the ready studies that a call names as targets."""
        wanted = set(map(str, names)) - {path.stem for path in self.studies}
        named = (path for name, path in self.competitions.items() if name in wanted)
        return replace(self, studies=(*self.studies, *named))

    def read_studies(self) -> list[Study]:
        """Read every study, and print a note on whatever was skipped or assumed in competitors' files."""
        studies = [read_study(path, self.scale, self.overrides.get(path.stem)) for path in self.studies]
        competitors = (each for study in studies for experiment in study.experiments for each in experiment.competitors)
        for note in dict.fromkeys(note for competitor in competitors for note in competitor.notes):
            print(f"atoll: note: {note}", file=sys.stderr)
        return studies


def read_config(
    folder: Path,
    files: Iterable[Path] = (),
    given: Mapping[str, Any] | None = None,
    only: Sequence[str] = (),
    given_as: str = "--config",
) -> Config:
    """Read `folder`/config.yaml, then `files`, then the command line's values.

    A later key replaces an earlier one, but `overrides` are merged, as Snakemake merges mappings.
    `only` narrows the studies to these, as naming a target does.
    """
    default = folder / "config.yaml"
    paths = [default, *files] if default.exists() else files
    layers = [(str(path), path.parent, read_yaml(path)) for path in paths]
    layers.append((given_as, Path(), {key: _typed(value) for key, value in (given or {}).items()}))
    usual = studies_in(folder)
    ready = {name: path for name, path in studies_in(folder, COMPETITIONS).items() if name not in usual}
    found = usual | ready
    values: dict[str, Any] = {"studies": tuple(usual.values()), "competitions": ready}
    origins: dict[str, str] = {}
    for place, base, layer in layers:
        with located(place):
            # Inside another project's configuration, Atoll's keys stand under `atoll`, and the others are not ours.
            ours = layer.get("atoll", layer) if isinstance(layer, dict) else layer
            check_shape({} if ours is None else ours, CONFIG)
            for key, value in (ours or {}).items():
                values[key], origins[key] = _merged(values.get(key), value), place
                if key == "studies":
                    values[key] = tuple(usual.values()) if value is None else _study_files(value, base, found)
    if values.get("archive"):
        values["archive"] = Path(values["archive"])
        if values["archive"] != ARCHIVE and not values["archive"].is_dir():
            raise InputError(f"{origins['archive']}: archive is {str(values['archive'])!r}; allowed: a folder, or null")
    config = Config(**values)
    known = found | {path.stem: path for path in config.studies}
    if only:
        config = replace(config, studies=_study_files(list(only), Path(), known))
        known |= {path.stem: path for path in config.studies}
    if not config.studies:
        raise InputError(f"there is no study in {folder / 'studies'}, and the configuration names none")
    for name in config.overrides:
        if name not in known:
            raise InputError(f"{origins['overrides']}: overrides: {unknown('study', name, known)}")
    return config


def _merged(earlier: Any, later: Any) -> Any:
    """An empty mapping clears the earlier one."""
    if isinstance(earlier, dict) and isinstance(later, dict) and later:
        return earlier | {key: _merged(earlier.get(key), value) for key, value in later.items()}
    return later


def studies_in(folder: Path, kind: str = "studies") -> dict[str, Path]:
    """The files of `folder`/studies/, or of `folder`/competitions/, by the name of their study."""
    return {path.stem: path for path in sorted((folder / kind).glob("[!.]*")) if path.suffix.lower() in SUFFIXES}


def _study_files(listed: str | list[str], base: Path, found: Mapping[str, Path]) -> tuple[Path, ...]:
    with located("studies"):
        paths = []
        for name in [listed] if isinstance(listed, str) else listed:
            is_file = name.lower().endswith(SUFFIXES)
            if not is_file and name not in found:
                raise unknown("study", name, [*found, "the path of a .yaml file"])
            paths.append(base / name if is_file else found[name])
        check_distinct("studies", (path.stem for path in paths))
    return tuple(paths)


def _typed(value: Any) -> Any:
    """Snakemake hands over nested command-line values as text, and 1e1 as a float."""
    if isinstance(value, Mapping):
        return {str(key): _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item) for item in value]
    with suppress(InputError):
        parsed = parse_yaml(str(value))
        if isinstance(parsed, int | float) or value == "null":
            return parsed
    return str(value) if isinstance(value, float) else value
