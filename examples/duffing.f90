! A damped Duffing oscillator, at rest until it is kicked at t = 0:
! u'' + damping u' + u + stiffening u^3 = delta(t). It shows an operator given as a callback.
module springs
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use blues
    implicit none

    type, extends(blues_operator_vtable_t) :: spring
        real(dp) :: damping, stiffening
    contains
        procedure :: eval => force
    end type

contains

    integer function force(self, z, u, out) result(status)
        class(spring), intent(in) :: self
        real(dp), intent(in) :: z(:), u(:, 0:)
        real(dp), intent(out) :: out(:)
        integer :: i
        do i = 1, size(z)
            out(i) = u(i, 2) + self%damping*u(i, 1) + u(i, 0) + self%stiffening*u(i, 0)**3
        end do
        status = BLUES_OK
    end function
end module

program duffing
    use, intrinsic :: iso_fortran_env, only: error_unit
    use springs
    implicit none
    integer :: i
    real(dp), parameter :: t(*) = [(real(i, dp), i = -2, 12)]
    real(dp) :: linear(size(t)), solved(size(t))
    type(blues_operator_t) :: n
    type(blues_problem_t) :: problem
    type(blues_source_t) :: kick
    type(blues_function_t) :: u0, u

    ! Stating the degree keeps the approximations in closed form.
    call check(blues_operator_from_vtable( &
        spring(order=2, degree=3, damping=0.5_dp, stiffening=0.4_dp), n))
    call check(blues_problem_on_line(n, 0.0_dp, 0.0_dp, problem))
    call check(blues_source_delta(kick))
    call check(blues_approximate(problem, kick, u0))
    call check(blues_solve(problem=problem, source=kick, out=u))
    call check(blues_function_eval(u0, 0, t, linear))
    call check(blues_function_eval(u, 0, t, solved))
    print "(a)", "#    t         order 0        solution"
    print "(f6.2, 2f16.12)", (t(i), linear(i), solved(i), i = 1, size(t))

    call blues_function_free(u)
    call blues_function_free(u0)
    call blues_source_free(kick)
    call blues_problem_free(problem)
    call blues_operator_free(n)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BLUES_OK) return
        write (error_unit, "(a)") blues_error_message()
        error stop 1
    end subroutine
end program
