! A cubic pulse, -u'' + u + u^3 = source: two BLUES approximations beside the true solution.
program pulse
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    real(dp), parameter :: z(*) = [real(dp) :: -4, -2, -1, -0.5, 0, 0.25, 0.5, 1, 2, 4]
    real(dp) :: values(size(z), 3)
    type(blues_operator_t) :: n
    type(blues_problem_t) :: problem
    type(blues_source_t) :: source
    type(blues_function_t) :: u(3)
    integer :: i

    call check(blues_operator_parse("-u'' + u + u^3", out=n))
    call check(blues_problem_on_line(n, 0.0_dp, 0.0_dp, problem))
    call check(blues_source_corner(0.25_dp, source))
    call check(blues_approximate(problem, source, u(1)))
    call check(blues_iterate(problem=problem, source=source, order=3, out=u(2)))
    call check(blues_solve(problem=problem, source=source, out=u(3)))
    do i = 1, size(u)
        call check(blues_function_eval(u(i), 0, z, values(:, i)))
    end do
    print "(a)", "#    z         order 0         order 3        solution"
    print "(f6.2, 3f16.12)", (z(i), values(i, :), i = 1, size(z))

    call blues_function_free(u)
    call blues_source_free(source)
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
