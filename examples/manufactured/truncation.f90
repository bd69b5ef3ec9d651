! Puts the Fortran pair into central differences for -u'' + u + u u' + u^3 = psi, and fails unless
! what is left over falls with the square of the spacing.
program truncation
  use exact_pair, only: exact_u, exact_psi
  implicit none
  double precision :: coarser, finer, order
  integer :: level

  coarser = left_over(2.0d0**(-5))
  do level = 6, 9
    finer = left_over(2.0d0**(-level))
    order = log(coarser / finer) / log(2.0d0)
    print '(a, i0, es11.3, f7.3)', 'h = 2^-', level, finer, order
    if (.not. abs(order - 2) < 0.05d0) error stop 'the order is not 2'
    coarser = finer
  end do

contains

  double precision function left_over(h)
    double precision, intent(in) :: h
    double precision, dimension(-32:32) :: z, u, below, above
    integer :: i

    z = [(i / 8.0d0, i = -32, 32)]
    u = exact_u(z)
    below = exact_u(z - h)
    above = exact_u(z + h)
    left_over = norm2(-(above - 2 * u + below) / h**2 + u + u * (above - below) / (2 * h) + u**3 &
                      - exact_psi(z))
  end function left_over
end program truncation
