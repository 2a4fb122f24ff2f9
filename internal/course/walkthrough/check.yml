# Proves, on every push, that this walkthrough decodes its flag.
name: check

on:
  push:
  pull_request:

permissions:
  contents: read

env:
  # SET THIS: the address of a Git repository that holds iqbook's source, such as your own
  # copy of it. To pin a tag or a commit, end the address with #TAG or #COMMIT.
  IQBOOK_SOURCE: ""

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - name: Fetch iqbook
        run: |
          if [ -z "$IQBOOK_SOURCE" ]; then
            echo "::error::Set IQBOOK_SOURCE in .github/workflows/check.yml to the address of a Git repository that holds iqbook."
            exit 1
          fi
          git clone --quiet -- "${IQBOOK_SOURCE%%#*}" "$RUNNER_TEMP/iqbook-source"
          case "$IQBOOK_SOURCE" in
            *#*) git -C "$RUNNER_TEMP/iqbook-source" checkout --quiet "${IQBOOK_SOURCE#*#}" ;;
          esac
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          cache: false
      - name: Build iqbook
        run: go build -C "$RUNNER_TEMP/iqbook-source" -o "$RUNNER_TEMP/iqbook" .
      - name: Check the walkthrough
        run: |
          "$RUNNER_TEMP/iqbook" check .
          if [ -f exercises.go ]; then "$RUNNER_TEMP/iqbook" check . --solutions; fi
          if [ -f transmit.go ]; then "$RUNNER_TEMP/iqbook" check . --fresh; fi
