PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet
NEW_ENOUGH := import sys; sys.version_info >= (3, 11) or sys.exit(1)
TOO_OLD := pyhclust needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12
PYTEST := pytest --numprocesses auto --maxprocesses 4 --dist worksteal
CURRENT_R := $(CURDIR)/build/current-r
IN_CURRENT_R := micromamba run --prefix $(CURRENT_R)
NO_MICROMAMBA := This needs micromamba. Install it as at \
	https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html

.PHONY: demo test quick test-long test-current-r test-lowest lint wheel docs vignettes benchmark record r r-help r-check

ARRESTS := $(BIN)/pyhclust hclust pyhclust/datasets/USArrests.csv --method ward.D2 --scale

demo: .venv/has-package
	$(ARRESTS) -k 4
	@echo "The root of the tree, from the merge table:"
	@$(ARRESTS) | sed -n '1p;$$p'

test: .venv/has-test r
	bash tests/install_browser.sh
	$(BIN)/$(PYTEST)

quick: .venv/has-test
	$(BIN)/$(PYTEST) --quick

test-long: .venv/has-test r
	$(BIN)/$(PYTEST) -m "long or hypothesis" --hypothesis-profile long

test-current-r: $(CURRENT_R)/has-test
	CI=true $(IN_CURRENT_R) $(PYTEST) -rsfE -m "long or not long" --hypothesis-profile long \
		tests/conformance tests/interop tests/papers tests/porting
	$(IN_CURRENT_R) bash r_reference/check_package.sh $(CURRENT_R)/bin/python

# Old versions warn of what their own dependencies have since deprecated.
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	$(PYTHON) tests/lowest_versions.py > build/lowest/constraints.txt
	build/lowest/bin/python -m pip install --quiet "pip>=25.1"
	build/lowest/bin/python -m pip install --quiet --constraint build/lowest/constraints.txt \
		--editable . --group test
	build/lowest/bin/$(PYTEST) --quick -W ignore::DeprecationWarning

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: .venv/has-package
	rm -rf build/*.whl build/venv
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

# Debian's R goes last, and keeps those of the other's answers that it cannot give itself.
record: .venv/has-test r $(CURRENT_R)/has-test
	$(IN_CURRENT_R) pytest --record -m recorded_r $(ONLY)
	$(BIN)/pytest --record -m recorded_r $(ONLY)

r-help: r
	Rscript -e 'roxygen2::roxygenise("r-package", load_code = "source")'

r-check: r
	bash r_reference/check_package.sh $(CURDIR)/$(BIN)/python

r: .venv/has-package
	bash r_reference/install.sh $(BIN)/python

$(CURRENT_R)/has-test: environment.yml pyproject.toml
	@command -v micromamba >/dev/null || { echo "$(NO_MICROMAMBA)" >&2; exit 1; }
	rm -rf $(CURRENT_R)
	micromamba create --yes --quiet --prefix $(CURRENT_R) --file environment.yml
	$(CURRENT_R)/bin/python -m pip install --quiet --editable . --group test
	@touch $@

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
