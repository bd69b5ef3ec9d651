! Flow and heat in the boundary layer of a flat plate, for several Prandtl numbers: a system on a
! half-line. It prints the friction and the heat flux at the wall.
program plate
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    character(*), parameter :: text = &
        "f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(inf) = 1; "// &
        "theta'' + Pr*f*theta'/2 = 0; theta(0) = 1; theta(inf) = 0"
    real(dp), parameter :: prandtl(*) = [real(dp) :: 0.1_dp, 0.3_dp, 0.7_dp, 1, 3, 7, 15]
    real(dp) :: values(2)
    type(blues_model_t) :: model
    type(blues_solution_t) :: solution
    integer :: i

    print "(a)", "#   Pr          f''(0)      -theta'(0)"
    do i = 1, size(prandtl)
        call check(blues_model_parse(text, "Pr", [prandtl(i)], model))
        call check(blues_model_solve(model=model, out=solution))
        call check(blues_solution_value(solution, "f''(0)", values(1)))
        call check(blues_solution_value(solution, "-theta'(0)", values(2)))
        print "(f6.2, 2f16.12)", prandtl(i), values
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
