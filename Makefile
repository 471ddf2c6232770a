CARGO ?= cargo
PYTHON ?= python3
TARGET := $(or $(CARGO_TARGET_DIR),target)
REFERENCES_VENV := $(TARGET)/references-venv
BINARY := $(TARGET)/release/cubature
COMMIT = $(if $(wildcard .git),$(shell git describe --always --abbrev=12 --exclude '*' --dirty=' with changes'))
RUNS ?= 24
SEED ?= 1
FACTOR ?= 40
PYTHON_VENV := $(TARGET)/python-venv
WHEELS := $(TARGET)/wheels
PLUGINS := $(TARGET)/plugins
LIBRARY := $(if $(filter Darwin,$(shell uname -s)),dylib,so)

.PHONY: report scatter references test soak wheel python plugins bench pictures clean

# Recomputes the paper into report/out/index.html, with the checkout's YAML plugins in the gallery.
report: $(BINARY)
	$(if $(COMMIT),CUBATURE_REPORT_COMMIT="$(COMMIT)") $(BINARY) report --plugins . --source report

# Each claim's spread when the data is disturbed in its last bit: `make scatter ONLY=square RUNS=100`.
scatter: $(BINARY)
	$(BINARY) report --source report --scatter $(RUNS) $(if $(ONLY),--only $(ONLY))

# Recomputes the report's reference values to 30 digits.
references: $(REFERENCES_VENV)/ready
	$(REFERENCES_VENV)/bin/python report/references.py

# cargo would also compile after an edit in report/, which --source reads as it stands.
$(BINARY): Cargo.toml Cargo.lock build.rs $(shell find src domains kernels -type d -o -name '*.rs')
	$(CARGO) build --release --locked --bin cubature
	touch -c $@

$(REFERENCES_VENV)/ready:
	$(PYTHON) -m venv $(REFERENCES_VENV)
	$(REFERENCES_VENV)/bin/pip install --quiet mpmath pyyaml
	touch $@

# The unit tests need a second copy of the whole crate, and optimising it would take longer than they do.
test:
	$(CARGO) test --release --locked --lib --config profile.release.package.aaa-cubature.opt-level=0
	$(CARGO) test --release --locked --test '*'
	$(CARGO) test --release --locked --doc

# Searches for wrong answers at length: `make soak SEED=7 FACTOR=10 ONLY=integrals::peaks`. CASE=N runs one case again,
# and LIST=1 also lists what was refused or called unconverged.
soak:
	SOAK_SEED=$(SEED) SOAK_FACTOR=$(FACTOR) SOAK_CASE=$(CASE) SOAK_LIST=$(LIST) $(CARGO) test --release --locked --test soak -- $(ONLY)

# Builds the example shared libraries. Use them with --plugins target/plugins.
plugins:
	$(CARGO) build --release --locked --example cassini --example gaussian
	mkdir -p $(PLUGINS)/domains $(PLUGINS)/kernels
	cp $(TARGET)/release/examples/libcassini.$(LIBRARY) $(PLUGINS)/domains/
	cp $(TARGET)/release/examples/libgaussian.$(LIBRARY) $(PLUGINS)/kernels/
	$(CC) -O2 -shared -fPIC -Iinclude examples/plugins/wave.c -lm -o $(PLUGINS)/kernels/libwave.$(LIBRARY)

# The Python package, as one wheel in target/wheels.
wheel: $(PYTHON_VENV)/ready
	rm -rf $(WHEELS)
	$(PYTHON_VENV)/bin/maturin build --release --interpreter $(PYTHON_VENV)/bin/python --out $(WHEELS)

# Lints all Python, and tests the wheel in a new environment outside the checkout.
python: wheel
	PYTHON=$(PYTHON) bash .ci/python $(abspath $(PYTHON_VENV)) $(abspath $(WHEELS))

$(PYTHON_VENV)/ready: Makefile
	$(PYTHON) -m venv $(PYTHON_VENV)
	$(PYTHON_VENV)/bin/pip install --quiet maturin ruff mypy scipy scipy-stubs matplotlib mpmath types-PyYAML shapely types-shapely
	touch $@

# `make bench ONLY=scipy` runs one part: scipy, lean, area, scaling, fields, aaa, integrals, distances, rules, meshes or files.
bench: $(PYTHON_VENV)/ready
	BENCH_PYTHON=$(abspath $(PYTHON_VENV))/bin/python $(CARGO) bench --locked --bench compare -- $(ONLY)
ifeq ($(filter-out aaa integrals distances rules meshes files,$(ONLY)),)
	$(MAKE) wheel
	$(PYTHON_VENV)/bin/pip install --quiet --force-reinstall --no-deps $(WHEELS)/*.whl
	for part in $(or $(ONLY),aaa integrals distances rules meshes files); do \
	  OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 RAYON_NUM_THREADS=1 $(PYTHON_VENV)/bin/python benches/python_$$part.py || exit; \
	done
endif

# Draws the pictures of the manual.
pictures: $(PYTHON_VENV)/ready wheel
	$(PYTHON_VENV)/bin/pip install --quiet --force-reinstall --no-deps $(WHEELS)/*.whl
	$(PYTHON_VENV)/bin/python docs/pictures/draw.py

clean:
	$(CARGO) clean
	rm -rf report/out
