PYTHON ?= python3
RUN := .venvs/run
TEST := .venvs/test
FLOORS := .venvs/floors

ifneq ($(wildcard ../shared/data),)
export TWOSIDES_DATA ?= $(abspath ../shared/data)
endif

.PHONY: run test release floors bench lint types

run: $(RUN)/installed
	$(RUN)/bin/twosides $(ARGS)

test: lint types
	$(TEST)/bin/python scripts/install_browser.py
	$(TEST)/bin/pytest -n 2 --dist loadfile $(ARGS)

release: $(TEST)/installed
	$(TEST)/bin/python scripts/check_release.py

floors:
	$(PYTHON) -m venv $(FLOORS)
	$(FLOORS)/bin/python scripts/floors.py > $(FLOORS)/constraints.txt
	$(FLOORS)/bin/python -m pip install -c $(FLOORS)/constraints.txt -e ".[test]"
	$(FLOORS)/bin/python scripts/install_browser.py
	$(FLOORS)/bin/pytest -n 2 --dist loadfile $(ARGS)

bench: $(TEST)/installed
	$(TEST)/bin/python scripts/install_browser.py
	$(TEST)/bin/python -m benchmarks $(ARGS)

lint: $(TEST)/installed
	$(TEST)/bin/ruff check .
	$(TEST)/bin/ruff format --check .

# mypy does not follow setuptools' package-dir, so it reads the three folders through links.
types: $(TEST)/installed
	mkdir -p build/types/twosides
	for part in algorithms datasets explorer; do ln -sfn ../../../$$part build/types/twosides/$$part; done
	cd build/types && ../../$(TEST)/bin/mypy --config-file ../../pyproject.toml -p twosides

$(RUN)/installed: pyproject.toml
	$(PYTHON) -m venv $(RUN)
	$(RUN)/bin/python -m pip install -e .
	touch $@

$(TEST)/installed: pyproject.toml
	$(PYTHON) -m venv $(TEST)
	$(TEST)/bin/python -m pip install -e ".[test]"
	touch $@
