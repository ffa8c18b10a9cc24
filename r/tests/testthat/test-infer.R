skip_if(!nzchar(Sys.which("sbix")), "sbix is not on PATH")
data(woodmouse, package = "ape", envir = environment())

odd_names <- c(
  "it's a_b", "x,(y):z; [c]", " edge ", "two\nlines", "two\tlines", "\u00dcn\u00ef \u65e5", "1", "", "$(touch mark)",
  ">a", "'q'", "NA", "a\\b%20\"", "odd_", "\u00a0"
)

test_that("an additive matrix gives its tree, with the names as they are", {
  set.seed(1)
  truth <- ape::rtree(length(odd_names))
  distances <- stats::cophenetic(truth)
  dimnames(distances) <- list(odd_names, odd_names)
  for (x in list(distances, stats::as.dist(distances), distances[, 15:1])) {
    tree <- infer(x)
    place <- match(odd_names, tree$tip.label)
    expect_equal(ape::dist.nodes(tree)[place, place], distances, tolerance = 1e-5, ignore_attr = TRUE)
  }
})

test_that("every form of an alignment gives the tree of its file", {
  file <- tempfile("a b'", fileext = ".fasta")
  ape::write.FASTA(woodmouse, file)
  expected <- infer(file, local_support = TRUE)
  expect_length(expected$node.label, 13)
  for (x in list(woodmouse, as.list(woodmouse), as.character(woodmouse))) {
    expect_equal(infer(x, local_support = TRUE), expected)
  }
  skip_if_not_installed("phangorn")
  expect_equal(infer(phangorn::phyDat(woodmouse), local_support = TRUE), expected)
  protein <- ape::trans(woodmouse[, 1:963], code = 2)
  patterns <- phangorn::phyDat(as.character(protein), type = "AA")
  expect_equal(infer(patterns, ml_model = "LG"), infer(protein, ml_model = "LG"))
  states <- rbind(a = c("red", "red"), b = c("red", "?"), c = c("blue", "blue"), d = c("blue", "blue"))
  characters <- phangorn::phyDat(states, type = "USER", levels = c("red", "blue"), ambiguity = "?")
  expect_equal(stats::cophenetic(suppressWarnings(infer(characters, model = "p")))["a", "c"], 1)
})

test_that("options may hold odd names and trees", {
  rownames(woodmouse) <- odd_names
  rooted <- infer(woodmouse, outgroup = odd_names[4], seed = 1e5, exact = FALSE)
  expect_setequal(rooted$tip.label, odd_names)
  expect_true(match(odd_names[4], rooted$tip.label) %in% rooted$edge[rooted$edge[, 1] == 16, 2])
  given <- ape::rtree(15, tip.label = odd_names)
  kept <- infer(woodmouse, start = given, keep_topology = TRUE)
  numbered <- function(tree) replace(tree, "tip.label", list(as.character(match(tree$tip.label, odd_names))))
  expect_true(ape::all.equal.phylo(numbered(kept), numbered(given), use.edge.length = FALSE))
  expect_false(file.exists("mark"))

  locale <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", locale))
  Sys.setlocale("LC_CTYPE", "C")
  expect_setequal(infer(woodmouse, outgroup = odd_names[6])$tip.label, odd_names)
})

test_that("errors and warnings are those of the command", {
  distances <- ape::dist.dna(woodmouse)
  distances[3] <- NA
  expect_warning(infer(distances), "^x: the distance is missing for 1 pair")
  expect_error(infer(distances, bootstrap = 10), "cannot be bootstrapped")
  expect_error(infer("no such file"), "no such file")
  expect_error(infer(list(1)), "must be a dist")
  old <- options(sbix.path = tempfile())
  on.exit(options(old))
  expect_error(infer(woodmouse), "was not found")
})
