"""Where pip gets xlbounds from, and what to tell the user when it cannot."""

import json
import re
import sys
from importlib import metadata
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from ..setup import SetupError

CHECKOUT = Path(__file__).resolve().parents[3]
_CAUSE = re.compile(r"(?im)^\s*((?:ERROR: |fatal: |WARNING: Retrying.*after connection broken by ).*)")
_NOT_FOUND = re.compile("No matching distribution|Could not find a version|connection broken|unable to access")


def pip_arguments(source: str | None, wheels: Path | None) -> list[str]:
    """Always a file, a folder or a URL: the name alone would fetch a stranger's package."""
    bundled = CHECKOUT / "installer" / "wheels"
    wheels = wheels or (bundled if source is None and bundled.is_dir() else None)
    if wheels is not None and source is None:
        own = list(wheels.glob("xlbounds-*.whl"))
        if len(own) != 1:
            raise SetupError(f"{wheels} must hold exactly one xlbounds wheel, but has {len(own)}.")
        source = str(own[0])
    source = source or _origin()
    if "://" not in source:
        if not Path(source).exists():
            raise SetupError(f"{source} does not exist. Give --source the xlbounds folder, a wheel or a git URL.")
        source = str(Path(source).resolve())
    offline = [] if wheels is None else ["--no-index", "--find-links", wheels.resolve().as_uri()]
    return [*offline, "--prefer-binary", "--", source]


def _origin() -> str:
    """Where this copy came from: the checkout that holds it, or what pip recorded."""
    if (CHECKOUT / "pyproject.toml").is_file():
        return str(CHECKOUT)
    record = json.loads(metadata.distribution("xlbounds").read_text("direct_url.json") or "{}")
    if "url" not in record:
        raise SetupError("there is no record of where xlbounds came from. Give --source or --wheels.")
    url: str = record["url"]
    if "vcs_info" in record:
        return f"{record['vcs_info']['vcs']}+{url}@{record['vcs_info']['commit_id']}"
    return url2pathname(urlparse(url).path) if url.startswith("file:") else url


def cause_and_mend(output: str, offline: bool) -> str:
    """From all that pip said. Its last lines are often only "See above"."""
    causes = [re.sub(r"Retrying.*broken by ", "", line).strip()[:300] for line in _CAUSE.findall(output)]
    causes = [line for line in dict.fromkeys(causes) if not re.search("subprocess-exited|Failed to build", line)]
    cause = "\n".join(causes[-3:] or output.strip().splitlines()[-3:])
    if not _NOT_FOUND.search(output):
        return cause
    if offline:
        version = "{}.{}".format(*sys.version_info)
        return (
            f"{cause}\nThe wheels lack a package for Python {version}. Build a zip with: xlbounds addin bundle "
            f"--python {version}"
        )
    return (
        f"{cause}\npip could not get a package from its index. Set HTTPS_PROXY or PIP_INDEX_URL as your IT department "
        "says, or install from the zip that `xlbounds addin bundle` builds on a connected machine."
    )
