# For a tag: builds the archives and the wheels, and tries each on its own platform. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  archives:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - run: dotnet build src/Ddm.Cli -c Release
      - run: build/archives
      - run: .ci/archive artifacts/archives/ddm-*-linux-x64.tar.gz
      - name: Record the results that every platform must give
        run: |
          .ci/results record expected "$PWD/src/Ddm.Cli/bin/Release/net10.0/ddm"
          tar -czf expected.tar.gz expected
      - uses: actions/upload-artifact@v5
        with:
          name: archives
          path: artifacts/archives
          if-no-files-found: error
      - uses: actions/upload-artifact@v5
        with:
          name: expected
          path: expected.tar.gz
          if-no-files-found: error

  platform:
    needs: archives
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: osx-arm64, runner: macos-15 }
          - { platform: osx-x64, runner: macos-15-intel }
          - { platform: win-x64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v6
        with:
          path: artifacts
      - name: The archive gives the same results
        run: |
          cd artifacts
          tar -xzf expected/expected.tar.gz
          case $PLATFORM in
            win-*) unzip -q archives/*-"$PLATFORM".zip ;;
            *) tar -xzf archives/*-"$PLATFORM".tar.gz ;;
          esac
          bash ../.ci/results check expected "$(echo "$PWD"/ddm-*)/ddm"
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: The wheel builds, installs and runs
        run: |
          python -m pip wheel ./python --no-deps --wheel-dir artifacts/wheels
          python -m pip install artifacts/wheels/*.whl
          cd "$RUNNER_TEMP"
          python -c "import ddmnet as ddm; assert len(ddm.run(sources=[ddm.plus(0.1)], steps=20, runs=8).summary) == 1"
      - uses: actions/upload-artifact@v5
        with:
          name: wheel-${{ matrix.platform }}
          path: artifacts/wheels
          if-no-files-found: error
