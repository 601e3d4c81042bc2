PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet
NEW_ENOUGH := import sys; sys.version_info >= (3, 11) or sys.exit(1)
TOO_OLD := pyhclust needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12

.PHONY: demo test quick test-lowest lint wheel docs vignettes benchmark record r r-help r-check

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

# Old versions warn of what their own dependencies have since deprecated.
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	$(PYTHON) tests/lowest_versions.py > build/lowest/constraints.txt
	build/lowest/bin/python -m pip install --quiet "pip>=25.1"
	build/lowest/bin/python -m pip install --quiet --constraint build/lowest/constraints.txt \
		--editable . --group test
	build/lowest/bin/pytest --quick --numprocesses auto --maxprocesses 4 --dist worksteal \
		-W ignore::DeprecationWarning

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

record: .venv/has-test r
	$(BIN)/pytest --record -m "recorded_r"

r-help: r
	Rscript -e 'roxygen2::roxygenise("r-package", load_code = "source")'

r-check: r
	mkdir -p build && rm -f build/pyhclust_*.tar.gz
	cd build && R CMD build ../r-package
	cd build && RETICULATE_PYTHON=$(CURDIR)/$(BIN)/python R CMD check --no-manual pyhclust_*.tar.gz
	! grep WARNING build/pyhclust.Rcheck/00check.log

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
