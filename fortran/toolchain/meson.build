# The flags of each part, the CPU levels, and whether the compiler keeps to IEEE arithmetic.
fc = meson.get_compiler('fortran')
cc = meson.get_compiler('c')

if fc.get_id() == 'gcc' and fc.version().version_compare('<11')
  error('corrdist needs gfortran 11 or later, and this is @0@. Name another in FC.'.format(fc.version()))
endif

# The code relies on NaN and on the order of its operations. These come after the user's flags, and
# undo those that would change the arithmetic.
strict_args = fc.get_supported_arguments(
  '-fno-fast-math',
  '-fprotect-parens',
  '-fsign-zero',
  '-fno-allow-store-data-races',
  '-fno-stack-arrays',
  '-ffp-contract=off',  # equal bits in every lane and on every architecture
  '-fautomatic',  # with the next, keeps local variables on the stack, where threads do not share them
  '-frecursive',
)
is_flang = fc.get_id() == 'llvm-flang'
if is_flang  # for which Meson's checks always fail
  strict_args = ['-fno-fast-math', '-ffp-contract=off', '-fstack-arrays']
endif
if host_machine.cpu_family() in ['x86', 'x86_64']
  strict_args += fc.get_supported_arguments('-msse2', '-mfpmath=sse')
endif
if get_option('python')
  strict_args += fc.get_supported_arguments('-fno-default-real-8', '-fno-default-integer-8')
endif

# Given -Ofast or -ffast-math, GCC links code that makes the whole process flush denormals to zero.
strict_link_args = cc.get_supported_arguments(
  '-O3',
  '-fno-fast-math',
  '-fno-unsafe-math-optimizations',
)

fortran_link_args = is_flang ? ['-O3', '-fno-fast-math'] : strict_link_args

legacy_args = strict_args + fc.get_supported_arguments(
  # Compiles each loop with and without its trace, which would else cost an ordinary call a seventh.
  '--param=max-unswitch-insns=300',
)

kernel_args = strict_args + fc.get_supported_arguments(
  '-fno-trapping-math',  # lets merge vectorise
  '-fno-semantic-interposition',  # lets helpers inline under -fPIC
  '-finline-limit=1500',  # the elementary functions, into the loop over nodes
  '--param=inline-unit-growth=300',  # and whatever the rest of the file has used of GCC's budget
  # Fewer than the lanes. A loop that is unrolled before it is vectorised runs at half the speed,
  # and its lanes need not get the same instructions.
  '--param=max-completely-peel-times=8',
  '-fno-tree-loop-distribute-patterns',  # a block is too short for a call of memcpy to pay
  '-fschedule-insns',  # with the next, interleaves a node's long chains without more spills
  '-fsched-pressure',
  '-Wno-compare-reals',
)

# Conda and Linux distributions put -O2 in FFLAGS, which comes after Meson's own -O3. The kernels are
# tuned for the latter. -Dbuildtype=debug or -Doptimization=1 still optimises less.
if get_option('optimization') in ['plain', '2', '3']
  kernel_args += '-O3'
  legacy_args += '-O3'
endif

if not meson.is_cross_build()
  # fc.run would do, but Meson gives flang options in its checks that flang refuses.
  users_args = get_option('fortran_args')
  probe = meson.current_build_dir() / 'probe.exe'
  run_command(fc.cmd_array(), '-O3', users_args, kernel_args, files('probe.f90'), '-o', probe, check: true)
  faults = run_command(probe, check: true).stdout()
  if faults != ''
    error('''corrdist needs IEEE arithmetic as written, but with this compiler and its flags (@0@):
@1@Use gfortran, and take any flag that does this out of FFLAGS or -Dfortran_args.'''.format(' '.join(users_args), faults))
  endif
endif

# The levels above the baseline, by the prefix of their symbols. dispatch.h lists the same.
higher_levels = {}
level_args = []
if host_machine.cpu_family() == 'x86_64' and get_option('cpu_levels')
  # Fused multiply-adds save a fifth of the time. The tests check that the lanes still agree.
  # Under flang they would not.
  vector_args = is_flang ? [] : ['-ffp-contract=fast']
  if host_machine.system() in ['windows', 'cygwin']
    # GCC spills vectors there as if the stack were aligned for them, which it is not.
    vector_args += '-Wa,-muse-unaligned-vector-move'
  endif
  if (is_flang or fc.has_multi_arguments(vector_args + '-march=x86-64-v4')) and cc.has_header('cpuid.h')
    higher_levels = {
      'corrdist_v3_': vector_args + '-march=x86-64-v3',
      'corrdist_v4_': vector_args + '-march=x86-64-v4' + fc.get_supported_arguments('-mprefer-vector-width=512'),
    }
    level_args = ['-DCORRDIST_X86_LEVELS']
  else
    error('''corrdist's kernels for AVX2 and AVX-512 need a Fortran compiler that takes
  @0@ -march=x86-64-v4
and a C compiler that has cpuid.h: GCC 11 or later, and on Windows binutils 2.38 or later.
To build without them, at about a quarter of the speed, set the Meson option -Dcpu_levels=false.'''.format(' '.join(vector_args)))
  endif
endif

# gfortran's code calls no run-time library here, unless it has run-time checks. flang's does. That
# one is an archive whose name and place change between releases, so take them from flang's link line.
runtime_args = []
static_link_args = ['-lgfortran']
if is_flang
  link_line = run_command(fc.cmd_array(), '-###', files('probe.f90'), check: true).stderr()
  foreach word : link_line.split('"')
    if word.startswith('-L') or word.startswith('-lFortran') or word.startswith('-lflang_rt')
      runtime_args += word
    endif
  endforeach
  static_link_args = runtime_args
elif host_machine.system() == 'windows'
  runtime_args = ['-static']  # Python would not look for MinGW's DLLs on PATH
elif fc.get_id() == 'gcc' and host_machine.system() == 'darwin'
  # The C compiler there is Clang, which does not search GCC's folders.
  found = run_command(fc.cmd_array(), '-print-file-name=libgfortran.dylib', check: true)
  static_link_args = ['-L' + import('fs').parent(found.stdout().strip())] + static_link_args
endif

join = find_program('join.py')
