!> Polynomial coefficients, constant term first. Written by tools/make_coefficients.py.
module corrdist_coefficients
   use corrdist_lanes, only: wp
   implicit none(type, external)
   private

   !> (exp(r) - 1 - r)/r**2 for |r| <= log(2)/2; error 1e-18
   real(wp), parameter, public :: exp_fit(11) = [ &
      0.5_wp, &
      0.1666666666666667_wp, &
      0.04166666666666667_wp, &
      0.008333333333326136_wp, &
      0.001388888888888375_wp, &
      0.00019841269874815834_wp, &
      2.480158732554432e-05_wp, &
      2.7557255406285044e-06_wp, &
      2.7557273647451087e-07_wp, &
      2.5105214474751413e-08_wp, &
      2.0914685161418067e-09_wp]

   !> (2 artanh(s) - 2 s)/s**3 in s**2, for |s| <= 3 - sqrt(8); error 3e-16
   real(wp), parameter, public :: log_fit(7) = [ &
      0.666666666666667_wp, &
      0.3999999999989945_wp, &
      0.28571428626001427_wp, &
      0.22222211130560726_wp, &
      0.18182889433757515_wp, &
      0.15331711346672997_wp, &
      0.14616576421644387_wp]

   !> (atan(t) - t)/t**3 in t**2, for |t| <= tan(pi/8); error 3e-17
   real(wp), parameter, public :: atan_fit(11) = [ &
      -0.3333333333333333_wp, &
      0.19999999999995519_wp, &
      -0.14285714284666184_wp, &
      0.11111111015227572_wp, &
      -0.09090904576954117_wp, &
      0.07692183163650894_wp, &
      -0.06664511064599371_wp, &
      0.05858145587628202_wp, &
      -0.050854323376990765_wp, &
      0.0392311556198723_wp, &
      -0.01917627151752634_wp]

   !> t - z in 1/sqrt(t), where the normal tail beyond z is exp(-t**2/2) <= 1/2; error 6e-06
   real(wp), parameter, public :: normal_fit(8) = [ &
      -0.007984151597466677_wp, &
      0.2791898640983742_wp, &
      4.194803500922889_wp, &
      -7.7939221224257915_wp, &
      9.222886141763444_wp, &
      -7.544967861768513_wp, &
      3.746564370765523_wp, &
      -0.826480989192736_wp]

   !> tanh(r log(2)/2) = r odd(r**2)/even(r**2), |r| <= 0.5; error 4e-19
   real(wp), parameter, public :: tanh_odd(3) = [ &
      0.34657359027997264_wp, &
      0.004624790992390067_wp, &
      5.2866829561414055e-06_wp]
   real(wp), parameter, public :: tanh_even(3) = [ &
      1.0_wp, &
      0.05338207721958618_wp, &
      0.00022892664520304958_wp]

   !> tan(pi r) = r odd(r**2)/even(r**2), |r| <= 0.5; error 1e-18
   real(wp), parameter, public :: tan_odd(5) = [ &
      3.141592653589793_wp, &
      -4.2601464162935185_wp, &
      1.2056306458564612_wp, &
      -0.08797388621277195_wp, &
      0.0008970309870445836_wp]
   real(wp), parameter, public :: tan_even(5) = [ &
      1.0_wp, &
      -4.645914854593124_wp, &
      2.6803325811213257_wp, &
      -0.38986079761032943_wp, &
      0.012672586460029498_wp]

   !> tanh(r log(2)/2) = r odd(r**2)/even(r**2), |r| <= 0.5; error 5e-11
   real(wp), parameter, public :: single_tanh_odd(2) = [ &
      0.34657358962982576_wp, &
      0.0027710414743407313_wp]
   real(wp), parameter, public :: single_tanh_even(2) = [ &
      1.0_wp, &
      0.048033226616291946_wp]

   !> tan(pi r) = r odd(r**2)/even(r**2), |r| <= 0.5; error 2e-08
   real(wp), parameter, public :: single_tan_odd(3) = [ &
      3.1415930064841127_wp, &
      -3.4777525753889145_wp, &
      0.3468122218750341_wp]
   real(wp), parameter, public :: single_tan_even(3) = [ &
      1.0_wp, &
      -4.396862685717458_wp, &
      1.587450976284711_wp]

   !> a times Stirling's error = top/bottom in 1/a**2, a >= 1/2; error 9e-17
   real(wp), parameter, public :: stirling_top(11) = [ &
      0.08333333333333333_wp, &
      1.6267706576555645_wp, &
      11.191737626803416_wp, &
      35.22732506325952_wp, &
      55.23276758986393_wp, &
      44.10428731606524_wp, &
      17.6275388372664_wp, &
      3.3281608201062975_wp, &
      0.263244640274397_wp, &
      0.006751962697861572_wp, &
      2.6474273671190992e-05_wp]
   real(wp), parameter, public :: stirling_bottom(11) = [ &
      1.0_wp, &
      19.554581225200106_wp, &
      134.94314708629304_wp, &
      427.0469144114803_wp, &
      675.872510039592_wp, &
      548.5027833598385_wp, &
      225.43742645320768_wp, &
      44.69576470703378_wp, &
      3.864699576258359_wp, &
      0.1187949801564553_wp, &
      0.0007808954751737766_wp]

end module corrdist_coefficients
