! An infinite beam on a stiffening foundation, u'''' + u + u^3 = load. It shows a source given as
! text, the derivatives of a solution, and the solver's report.
program beam
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    real(dp), parameter :: z(*) = [real(dp) :: 0, 0.5, 1, 2, 3, 4, 6]
    real(dp) :: deflection(size(z)), curvature(size(z)), error
    type(blues_operator_t) :: n
    type(blues_problem_t) :: problem
    type(blues_source_t) :: load
    type(blues_solver_t) :: solver
    type(blues_function_t) :: u
    integer :: i

    call check(blues_operator_parse("u'''' + u + u^3", out=n))
    call check(blues_problem_on_line(n, 0.0_dp, 0.0_dp, problem))
    call check(blues_source_parse("2*exp(-z^2)", out=load))
    call check(blues_solver_create(solver))
    call check(blues_solve(solver, problem, load, u))
    call check(blues_solver_get_error_estimate(solver, error))
    call check(blues_function_eval(u, 0, z, deflection))
    call check(blues_function_eval(u, 2, z, curvature))
    print "(a, es8.1)", "# estimated error", error
    print "(a)", "#    z      deflection       curvature"
    print "(f6.2, 2f16.12)", (z(i), deflection(i), curvature(i), i = 1, size(z))

    call blues_function_free(u)
    call blues_solver_free(solver)
    call blues_source_free(load)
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
