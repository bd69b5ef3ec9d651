! Bratu's problem has two solutions for each lam below a fold, and none above it.
program bratu
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none
    character(*), parameter :: text = "lam = 0; u'' + lam*exp(u) = 0; u(0) = 0; u(1) = 0"
    type(blues_model_t) :: model
    type(blues_branch_t) :: branch
    type(blues_solution_t) :: pair(2), fold
    integer :: i

    call check(blues_model_parse(text, out=model))
    call check(blues_model_follow(model=model, parameter="lam", stop=4.0_dp, out=branch))

    print "(a)", "#           lam    lower u(1/2)    upper u(1/2)"
    do i = 1, 7
        call check(blues_branch_solve(branch=branch, value=0.5_dp*i, crossing=1, out=pair(1)))
        call check(blues_branch_solve(branch=branch, value=0.5_dp*i, crossing=2, out=pair(2)))
        call print_row(pair(1), pair(2))
        call blues_solution_free(pair)
    end do
    ! The two meet at the fold.
    call check(blues_branch_fold(branch, 1, fold))
    call print_row(fold, fold)
    call blues_solution_free(fold)
    call blues_branch_free(branch)
    call blues_model_free(model)

contains

    subroutine print_row(lower, upper)
        type(blues_solution_t), intent(in) :: lower, upper
        real(dp) :: values(3)
        call check(blues_solution_value(lower, "lam", values(1)))
        call check(blues_solution_value(lower, "u(1/2)", values(2)))
        call check(blues_solution_value(upper, "u(1/2)", values(3)))
        print "(f15.12, 2f16.12)", values
    end subroutine

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BLUES_OK) return
        write (error_unit, "(a)") blues_error_message()
        error stop 1
    end subroutine
end program
