# Makes the files of a release, and keeps them with the run. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  files:
    # The native file needs a glibc as new as its builder's, so this is the oldest image on offer.
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet test
      - run: release/make artifacts/release
      - uses: actions/upload-artifact@v4
        with:
          name: sbix
          path: artifacts/release
          if-no-files-found: error
