c_compiler = meson.get_compiler('c')
fortran_compiler = meson.get_compiler('fortran')

levels = {'baseline': []}
cpu_args = []
if (
  host_machine.cpu_family() == 'x86_64'
  and host_machine.system() != 'windows'  # GCC misaligns AVX spills there
  and fortran_compiler.has_argument('-march=x86-64-v4')
  and c_compiler.links('int main(void) { return __builtin_cpu_supports("x86-64-v4"); }')
)
  # Fused multiply-adds save a fifth of the time. The tests check that the lanes still agree.
  levels += {
    'x86_64_v3': ['-march=x86-64-v3', '-ffp-contract=fast'],
    'x86_64_v4': ['-march=x86-64-v4', '-ffp-contract=fast', '-mprefer-vector-width=512'],
  }
  cpu_args = ['-DHAS_X86_LEVELS']
endif

py.extension_module('_cpu', 'cpu.c', c_args: cpu_args, install: true, subdir: 'corrdist/_laws/engine')

# Compiled as one file, so that the elementary functions inline into the kernels. Link-time
# optimisation would do the same, but only where the C and Fortran compilers are one GCC.
whole_engine = custom_target(
  'whole_engine',
  input: special_sources + engine_sources,
  output: 'whole_engine.f90',
  command: [
    py,
    '-c', 'import sys; open(sys.argv[1], "wb").writelines(open(f, "rb").read() for f in sys.argv[2:])',
    '@OUTPUT@',
    '@INPUT@',
  ],
)

# The levels define the same symbols, and each must call its own even under RTLD_GLOBAL.
own_symbols = c_compiler.get_supported_link_arguments('-Wl,-Bsymbolic')

foreach level, arguments : levels
  py.extension_module(
    '_' + level,
    ['ufuncs.c', whole_engine],
    c_args: ['-DMODULE=_' + level],
    fortran_args: exact_fortran_args + arguments,
    include_directories: '../../../fortran/include',
    dependencies: [numpy_dep, c_compiler.find_library('m', required: false)],
    link_args: own_symbols,
    link_language: 'c',
    install: true,
    subdir: 'corrdist/_laws/engine',
  )
endforeach
