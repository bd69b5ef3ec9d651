! Each call of the module blues_formula, on -u'' + u + u^3 = m delta, whose kernel is exp(-|x|) / 2.
program test_fortran_formula
    use blues
    use blues_formula
    implicit none
    type(blues_model_t) :: model
    type(blues_formula_t) :: f
    character(:), allocatable :: text

    call check(blues_model_parse("m = 1; -u'' + u + u^3 = m*delta(x); u(-inf) = 0; u(inf) = 0", &
        out=model))
    call expect(blues_model_formula(model, 0, f), "m*Exp[-Abs[x]]/2")
    call expect(blues_formula_by_scheme(model, BLUES_SCHEME_TWO_SIDED, 1, f), &
        "m^3*Exp[-3*Abs[x]]/64")
    call expect(blues_formula_kernel(model, f), "Exp[-Abs[x]]/2")
    call expect(blues_formula_residual(model, 0, f), "-m^3*Exp[-3*Abs[x]]/8")
    call expect(blues_formula_residual_integral(model, 0, f), "-m^3/12")
    call expect(blues_formula_exact_source(model, f), "(m)*DiracDelta[x] + m^3*Exp[-3*Abs[x]]/8")
    call expect(blues_formula_defect(model, "", f), " Exp[-3*Abs[x]]/8")
    call expect(blues_formula_defect(model, "exp(-abs(x))", f), "DiracDelta[x] + Exp[-3*Abs[x]]]")

    call check(blues_model_formula(model, 0, f))
    call check(blues_formula_sympy(f, text))
    if (index(text, '"parameters": [m]') == 0) error stop "the parameters are missing"
    call check(blues_formula_warning(f, text))
    if (len(text) /= 0) error stop "there should be no warning"
    deallocate (text)
    call blues_formula_free(f)
    call blues_model_free(model)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BLUES_OK) return
        print "(a)", blues_error_message()
        error stop 1
    end subroutine

    subroutine expect(status, words)
        integer, intent(in) :: status
        character(*), intent(in) :: words
        call check(status)
        call check(blues_formula_format(f, BLUES_LANGUAGE_MATHEMATICA, text))
        call blues_formula_free(f)
        if (index(text, words) > 0) return
        print "(a)", "Expected "//words//" in", text
        error stop 1
    end subroutine
end program
