PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test bench lint format clean

demo: $(VENV)/.installed
	@mkdir -p demo
	$(BIN)/regdiff compare filings/lilex-23-118.txt filings/lapex-25-036.txt
	$(BIN)/regdiff compare filings/lilex-23-118.txt filings/brobot-23-119.txt -o demo/twins.html
	$(BIN)/regdiff compare filings/lilex-23-118.txt filings/lapex-25-036.txt -o demo/blackline.html
	$(BIN)/regdiff apply $(sort $(wildcard filings/fees/*.txt)) -o demo/conformed.html
	$(BIN)/regdiff report filings -o demo/site
	@echo "Open demo/blackline.html, demo/conformed.html and demo/site/index.html in a browser."

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile

# For one part: make bench ARGS=accuracy
bench: $(VENV)/.installed-bench
	@$(BIN)/python -m benchmarks $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

format: $(VENV)/.installed-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

clean:
	rm -rf build demo dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

# pip comes last into a new environment, so one that failed halfway is made again.
$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@touch $@ $(VENV)/.installed

$(VENV)/.installed-bench: pyproject.toml | $(BIN)/pip
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[bench]"
	@touch $@ $(VENV)/.installed
