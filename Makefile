BIN := .venv/bin
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm

.PHONY: run test lint screenshots versions test-oldest test-other-browsers

run: .venv/installed
	$(BIN)/minproc $(ARGS)

test: .venv/installed-dev node_modules/installed
	$(NPM) test --silent
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/installed-dev node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo --no-cache
	$(BIN)/mypy
	$(NPM) run --silent lint

# WebKit has no headless mode, so it gets a virtual screen if there is one to be had.
test-other-browsers: .venv/installed-dev
	$(BIN)/pip install --quiet --constraint requirements-dev.txt --editable '.[other-browsers]'
	$$(command -v xvfb-run >/dev/null && echo xvfb-run -a) $(BIN)/pytest tests/other_browsers/tour.py $(ARGS)

screenshots: .venv/installed-dev
	$(BIN)/python -m docs.make_screenshots

# Pins the newest versions that pyproject.toml allows, and checks them. With UPGRADE= it only fills in what is missing.
UPGRADE := --upgrade
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --fork-strategy fewest \
	--only-binary :all: --no-annotate --custom-compile-command "make versions"
versions: $(BIN)/uv
	$(PIN) $(UPGRADE) --extra dev --output-file requirements-dev.txt
	$(PIN) --upgrade --constraints requirements-dev.txt --output-file requirements.txt
	$(MAKE) lint test

# The tests on the oldest versions that pyproject.toml allows, in an environment of their own.
test-oldest: $(BIN)/uv node_modules/installed
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/oldest
	$(BIN)/uv pip compile pyproject.toml --quiet --python .venv/oldest --resolution lowest-direct >.venv/oldest/pins.txt
	$(BIN)/uv pip install --quiet --python .venv/oldest --requirements .venv/oldest/pins.txt --editable '.[dev]'
	.venv/oldest/bin/pytest -n 2 --dist worksteal $(ARGS)

$(BIN)/uv: | $(BIN)/pip
	$(BIN)/pip install --quiet uv

$(BIN)/pip:
	@python=$$(sh .tools/find-python $(PYTHON)) && echo "Installing with $$python" && "$$python" -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --requirement requirements.txt --editable .
	touch $@

# Only the checks need Node, which comes with the development requirements.
node_modules/installed: package.json package-lock.json | .venv/installed-dev
	$(NPM) ci --silent
	touch $@

# Few of the installed modules are ever imported, so they are compiled and cached on first use instead.
unexport PYTHONDONTWRITEBYTECODE
.venv/installed-dev: pyproject.toml requirements-dev.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --requirement requirements-dev.txt --editable .
	touch $@ .venv/installed
