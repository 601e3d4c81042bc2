PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet
NEW_ENOUGH := import sys; sys.version_info >= (3, 11) or sys.exit(1)
TOO_OLD := pyhclust needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12

.PHONY: demo test quick lint wheel docs vignettes benchmark record r

ARRESTS := $(BIN)/pyhclust hclust pyhclust/datasets/USArrests.csv --method ward.D2 --scale

demo: .venv/has-package
	$(ARRESTS) -k 4
	@echo "The root of the tree, from the merge table:"
	@$(ARRESTS) | sed -n '1p;$$p'

test: .venv/has-test r
	bash tests/install_browser.sh
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

quick: .venv/has-test
	$(BIN)/pytest --quick --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: .venv/has-package
	rm -rf build
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir build .
	$(PYTHON) -m venv build/venv
	build/venv/bin/python -m pip install --quiet build/*.whl
	build/venv/bin/python -I tests/installed_package.py

docs: .venv/has-docs
	$(BIN)/python docs/site/build.py
	@echo "Open site/index.html in a browser."

vignettes: .venv/has-test r
	MPLBACKEND=agg $(BIN)/python -m vignettes.render

benchmark: .venv/has-benchmark r
	$(BIN)/python -m benchmarks $(ONLY)

record: .venv/has-test r
	$(BIN)/pytest --record -m "recorded_r"

r: .venv/has-package
	bash r_reference/install.sh $(BIN)/python

.venv/has-package: pyproject.toml
	@$(PYTHON) -c '$(NEW_ENOUGH)' || { echo "$(TOO_OLD)" >&2; exit 1; }
	@# venv would keep the links to a Python that is too old or has gone.
	@$(BIN)/python -c '$(NEW_ENOUGH)' 2>/dev/null || rm -f $(BIN)/python $(BIN)/python3 .venv/has-*
	$(PYTHON) -m venv .venv
	$(INSTALL) "pip>=25.1"
	$(INSTALL) --editable .
	@touch $@

.venv/has-%: .venv/has-package
	$(INSTALL) --group $*
	@touch $@
