# Every target sets up what it needs in .venv. Choose its Python with `make PYTHON=python3.13`.
PYTHON ?= python3
VENV := .venv
EDITABLE := build/editable
# Python compiles and keeps the bytecode of what it imports, which is a small part of what pip would.
RUN := PATH="$(CURDIR)/$(VENV)/bin:$$PATH" PYTHONDONTWRITEBYTECODE=
PIP := $(RUN) python -m pip install --quiet --no-compile
# Each process takes its share of the tests in order, then helps those that have some left.
PYTEST_PARALLEL := $(RUN) python -m pytest -n auto --maxprocesses=4 --dist=worksteal

# $(call make_with,FOLDER) is make with the tools that conda.sh put in FOLDER/tools.
make_with = PATH="$(CURDIR)/$1/tools/bin:$$PATH" $(MAKE) PYTHON=python VENV=$1/venv EDITABLE=$1/editable

.PHONY: help demo test docs lint bench coverage dist test-dist clean compilers pkg-config
.PHONY: lint-workflows test-slow test-newest bench-newest test-threads test-free-threaded test-compilers
.PHONY: test-ports test-arm test-arm-python test-windows test-windows-python test-macos
.PHONY: arm windows flang micromamba recompile
.NOTPARALLEL:

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-20s %s\n", $$1, $$2 }' Makefile

demo: $(VENV)/has-corrdist ## Recompute published tables, then time two large batches
	@$(RUN) python examples/demo.py

# An import recompiles what has changed. Several processes must not try that at once.
recompile: $(VENV)/has-corrdist
	@$(RUN) python -c 'import corrdist'

test: pkg-config recompile $(VENV)/group-test ## Run the tests; ARGS goes to pytest
	$(PYTEST_PARALLEL) $(ARGS)

test-slow: ## Run the tests that are marked slow
	$(MAKE) test ARGS='-m slow $(ARGS)'

test-threads: $(VENV)/has-corrdist $(VENV)/group-threads
	$(RUN) python -m pytest tests/threads $(ARGS)

# FC and CC are named, because Meson would prefer those of the caller's environment.
test-newest: micromamba ## Run the demo and the tests on the newest gfortran, Python and libraries
	rm -rf build/newest
	sh tools/conda.sh build/newest/tools gfortran python
	FC=gfortran CC=gcc $(call make_with,build/newest) demo test
	FC=gfortran CC=gcc $(call make_with,build/newest) test ARGS='-n0 -m dist -k git_url tests/install'

test-free-threaded: micromamba ## Call the package from many threads on the newest Python without a GIL
	rm -rf build/free-threaded
	sh tools/conda.sh build/free-threaded/tools 'python=*=*_cp*t'
	$(call make_with,build/free-threaded) test-threads

lint: $(VENV)/group-lint ## Run ruff, mypy and fortitude
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) python -m mypy
	$(RUN) fortitude check

# Sphinx writes the pages of the API beside its sources, so it gets a copy of them and of what they link to.
docs: $(VENV)/has-corrdist $(VENV)/group-docs ## Build the manual as a site, in build/site
	rm -rf build/pages build/site
	mkdir -p build/pages
	cp -R CITATION.cff docs examples fortran tests build/pages
	for page in docs/site/endings/*; do cat $$page >> build/pages/docs/$${page##*/}; done
	$(RUN) python -m sphinx --quiet --fail-on-warning --jobs auto --conf-dir docs/site \
		--doctree-dir build/pages/doctrees build/pages/docs build/site
	@echo "Open build/site/index.html"

lint-workflows: micromamba ## Check the GitHub workflows with actionlint
	sh tools/conda.sh build/actionlint actionlint
	build/actionlint/bin/actionlint

bench: $(VENV)/has-corrdist $(VENV)/group-bench ## Run the benchmark; ARGS goes to it
	@$(RUN) OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 MKL_NUM_THREADS=1 python benchmarks/run.py $(ARGS)

# That build is brought up to date first, or it would recompile with the compiler on this PATH.
bench-newest: recompile ## Time the build that test-newest left against that of .venv
	@test -d build/newest/editable || { echo "Run make test-newest first." >&2; exit 1; }
	@$(call make_with,build/newest) --no-print-directory recompile
	@$(RUN) python benchmarks/builds.py $(VENV)/bin/python build/newest/venv/bin/python

coverage: $(VENV)/has-corrdist $(VENV)/group-coverage ## Measure the intervals' coverage; ARGS goes to it
	@$(RUN) python tools/measure_coverage.py $(ARGS)

dist: compilers $(VENV)/group-dist ## Build the sdist and a wheel of the last commit in dist/
	$(RUN) sh tools/build_dist.sh

test-dist: dist $(VENV)/group-test ## Test those in fresh environments (slow)
	$(RUN) python -m pytest -m dist tests/install $(ARGS)

test-ports: test-arm test-windows ## Cross-build the library, and test it on ARM and on Windows

test-arm: pkg-config arm $(VENV)/group-test ## The ARM half of that, under qemu
	$(RUN) python -m pytest tests/ports/check_arm.py $(ARGS)

test-windows: pkg-config windows $(VENV)/group-test ## The Windows half, under Wine
	$(RUN) python -m pytest tests/ports/check_windows.py $(ARGS)

test-arm-python: pkg-config arm $(VENV)/group-test ## Test the Python package on ARM, under qemu (slow)
	$(RUN) python -m pytest tests/ports/check_arm_python.py $(ARGS)

test-windows-python: micromamba windows $(VENV)/group-editable $(VENV)/group-test ## Test the Python package on Windows, under Wine (slow)
	$(RUN) python -m pytest tests/ports/check_windows_python.py $(ARGS)

test-macos: micromamba flang $(VENV)/group-test ## Compile and link the library for macOS, without running it
	$(RUN) python -m pytest tests/ports/check_macos.py $(ARGS)

test-compilers: micromamba pkg-config flang $(VENV)/has-corrdist $(VENV)/group-test ## Test every gfortran from 11 on, and flang (slow)
	$(RUN) python -m pytest tests/ports/check_compilers.py $(ARGS)

clean: ## Remove .venv and all that was built
	rm -rf $(VENV) build dist

compilers pkg-config arm windows flang micromamba:
	@PYTHON="$(PYTHON)" sh tools/require.sh $@

$(VENV)/has-pip:
	@PYTHON="$(PYTHON)" sh tools/require.sh python
	"$(PYTHON)" -m venv $(VENV)
	@$(PIP) 'pip>=25.1'
	@touch $@

$(VENV)/group-%: pyproject.toml $(VENV)/has-pip
	@echo "Installing the $* dependencies into $(VENV)"
	@$(PIP) --group $*
	@touch $@

$(VENV)/has-corrdist: $(VENV)/group-editable | compilers
	@echo "Building corrdist"
	@$(PIP) --no-build-isolation --config-settings=build-dir=$(EDITABLE) --editable .
	@touch $@
