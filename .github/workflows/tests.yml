# The tests against R's recorded results, with the commands for a machine that has no make.
name: Tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install --upgrade "pip>=25.1"
      - run: python -m pip install --editable . --group test
      # With CI=true, which GitHub sets, the tests would insist on live R.
      - run: CI=false python -m pytest --numprocesses auto
        shell: bash
