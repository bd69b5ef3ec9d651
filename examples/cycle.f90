! The period T and the amplitude of Van der Pol's limit cycle. The guess steers away from x = 0.
program limit_cycle
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    character(*), parameter :: text = &
        "find T; t in [0, T]; x'' - mu*(1 - x^2)*x' + x = 0; "// &
        "x(0) = x(T); x'(0) = 0; x'(T) = 0; "// &
        "guess T = 6; guess x = 2*cos(2*pi*t/T)"
    real(dp), parameter :: damping(*) = [real(dp) :: 0.25_dp, 0.5_dp, 0.75_dp, 1, 1.25_dp, 1.5_dp, 2]
    real(dp) :: values(2)
    type(blues_model_t) :: model
    type(blues_solution_t) :: solution
    integer :: i

    print "(a)", "#   mu               T            x(0)"
    do i = 1, size(damping)
        call check(blues_model_parse(text, "mu", [damping(i)], model))
        call check(blues_model_solve(model=model, out=solution))
        call check(blues_solution_value(solution, "T", values(1)))
        call check(blues_solution_value(solution, "x(0)", values(2)))
        print "(f6.2, 2f16.12)", damping(i), values
        call blues_solution_free(solution)
        call blues_model_free(model)
    end do

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BLUES_OK) return
        write (error_unit, "(a)") blues_error_message()
        error stop 1
    end subroutine
end program
