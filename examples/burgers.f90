! A viscous Burgers front driven by a source that moves at speed c:
! (u - c) u' - nu u'' = source, from u = 1 to u = 0. It shows how to choose L yourself.
program burgers
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    ! Integrating the equation shows that these end states need a source of mass c - 1/2.
    real(dp), parameter :: c = 1.5_dp, nu = 0.5_dp
    real(dp), parameter :: z(*) = [real(dp) :: -2, -1, -0.5, 0, 0.5, 1, 2, 4]
    real(dp) :: approximate(size(z)), solved(size(z))
    type(blues_operator_t) :: n, linear
    type(blues_kernel_t) :: kernel
    type(blues_problem_t) :: front, problem
    type(blues_source_t) :: source
    type(blues_function_t) :: u0, u
    integer :: i

    ! L is N with u frozen at its mean, so that B * source has the right end states.
    call check(blues_operator_parse("(u - c)*u' - nu*u''", "c nu", [c, nu], n))
    call check(blues_operator_parse("(1/2 - c)*u' - nu*u''", "c nu", [c, nu], linear))
    call check(blues_kernel_green(linear, kernel))
    call check(blues_problem_on_line(n, 1.0_dp, 0.0_dp, front))
    call check(blues_problem_with_kernel(front, kernel, problem))
    ! A handle keeps what it needs alive.
    call blues_problem_free(front)
    call blues_kernel_free(kernel)
    call blues_operator_free(linear)
    call blues_operator_free(n)

    call check(blues_source_gaussian(0.3_dp, source))
    call check(blues_approximate(problem, source, u0))
    call check(blues_solve(problem=problem, source=source, out=u))
    call check(blues_function_eval(u0, 0, z, approximate))
    call check(blues_function_eval(u, 0, z, solved))
    print "(a)", "#    z         order 0        solution"
    print "(f6.2, 2f16.12)", (z(i), approximate(i), solved(i), i = 1, size(z))

    call blues_function_free(u)
    call blues_function_free(u0)
    call blues_source_free(source)
    call blues_problem_free(problem)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BLUES_OK) return
        write (error_unit, "(a)") blues_error_message()
        error stop 1
    end subroutine
end program
