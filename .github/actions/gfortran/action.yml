name: gfortran
description: Puts gfortran and a C compiler on PATH

runs:
  using: composite
  steps:
    - if: runner.os == 'Linux'
      shell: bash
      run: sh tools/require.sh compilers

    # The runner has GCC already, but without the unversioned command.
    - if: runner.os == 'macOS'
      shell: bash
      run: brew reinstall gcc

    - if: runner.os == 'Windows'
      id: msys2
      uses: msys2/setup-msys2@v2
      with:
        msystem: UCRT64
        install: mingw-w64-ucrt-x86_64-gcc-fortran
    - if: runner.os == 'Windows'
      shell: bash
      env:
        MSYS2: ${{ steps.msys2.outputs.msys2-location }}
      run: |
        printf '%s\n' "$MSYS2\\ucrt64\\bin" >>"$GITHUB_PATH"
        printf 'CC=gcc\nFC=gfortran\n' >>"$GITHUB_ENV"
