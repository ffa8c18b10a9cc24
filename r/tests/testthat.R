testthat::test_check("sbix")
