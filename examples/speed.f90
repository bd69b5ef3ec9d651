! The speed c of a bistable front, which the solver finds with its shape, for several thresholds a.
program speed
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    character(*), parameter :: text = &
        "find c; u'' + c*u' + u*(1 - u)*(u - a) = 0; "// &
        "u(-inf) = 1; u(inf) = 0; u(0) = 1/2"
    real(dp), parameter :: thresholds(*) = [0.1_dp, 0.2_dp, 0.3_dp, 0.4_dp, 0.5_dp, 0.6_dp, 0.8_dp]
    real(dp) :: values(2)
    type(blues_model_t) :: model
    type(blues_solution_t) :: solution
    integer :: i

    print "(a)", "#    a               c            u(1)"
    do i = 1, size(thresholds)
        call check(blues_model_parse(text, "a", [thresholds(i)], model))
        call check(blues_model_solve(model=model, out=solution))
        call check(blues_solution_value(solution, "c", values(1)))
        call check(blues_solution_value(solution, "u(1)", values(2)))
        print "(f6.2, 2f16.12)", thresholds(i), values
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
