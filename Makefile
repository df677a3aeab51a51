PYTHON ?= python3
RUN := .venvs/run
TEST := .venvs/test
FLOORS := .venvs/floors

# Without bytecode, each server that a test starts would compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

ifneq ($(wildcard ../shared/data),)
export TWOSIDES_DATA ?= $(abspath ../shared/data)
endif

# An environment whose install never finished may hold another Python, so it is made anew.
define environment
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("twosides needs Python 3.11 or later: name one with PYTHON=python3.12")'
	test -f $(1)/installed || $(PYTHON) -m venv --clear $(1)
endef

.PHONY: run test release floors bench browser lint types

run: $(RUN)/installed
	$(RUN)/bin/twosides $(ARGS)

test: lint types browser
	DENO_NO_UPDATE_CHECK=1 $(TEST)/bin/deno test --no-config --no-check --no-remote tests
	$(TEST)/bin/python scripts/install_nginx.py
	$(TEST)/bin/python -m twosides.algorithms._warm_up
	$(TEST)/bin/pytest -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

release: browser
	PYTHONPATH=tests/browser $(TEST)/bin/python scripts/check_release.py

floors:
	$(call environment,$(FLOORS))
	$(FLOORS)/bin/python scripts/floors.py > $(FLOORS)/constraints.txt
	$(FLOORS)/bin/python -m pip install -c $(FLOORS)/constraints.txt -e ".[test]"
	$(FLOORS)/bin/python scripts/install_browser.py
	$(FLOORS)/bin/python scripts/install_nginx.py
	$(FLOORS)/bin/python -m twosides.algorithms._warm_up
	$(FLOORS)/bin/pytest -n 2 --dist loadfile $(ARGS)

bench: browser
	$(TEST)/bin/python -m benchmarks $(ARGS)

browser: $(TEST)/installed
	$(TEST)/bin/python scripts/install_browser.py

lint: $(TEST)/installed
	$(TEST)/bin/ruff check .
	$(TEST)/bin/ruff format --check .
	$(TEST)/bin/python scripts/lint_scripts.py

# mypy does not follow setuptools' package-dir, so it reads the three folders through links.
types: $(TEST)/installed
	mkdir -p build/types/twosides
	for part in algorithms datasets explorer; do ln -sfn ../../../$$part build/types/twosides/$$part; done
	cd build/types && ../../$(TEST)/bin/mypy --config-file ../../pyproject.toml -p twosides

$(RUN)/installed: pyproject.toml
	$(call environment,$(RUN))
	$(RUN)/bin/python -m pip install -e .
	touch $@

$(TEST)/installed: pyproject.toml
	$(call environment,$(TEST))
	$(TEST)/bin/python -m pip install -e ".[test]"
	touch $@
