"""LibreOffice Calc. Basic functions call `bridge` in LibreOffice's own Python, which pipes to `worker` in ours."""
