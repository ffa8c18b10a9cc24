is_distances <- function(x) inherits(x, "dist") || (is.matrix(x) && is.numeric(x))

# Gives the arguments that name the data, and the keys of its taxa. Data in memory is written to the file.
write_input <- function(x, file) {
  if (is_distances(x)) {
    write_distances(as.matrix(x), file)
  } else if (inherits(x, "phyDat")) {
    write_phydat(x, file)
  } else if (inherits(x, c("DNAbin", "AAbin"))) {
    # Loading ape registers its methods of as.character.
    loadNamespace("ape")
    write_sequences(as.character(x), file, if (inherits(x, "DNAbin")) "dna" else "protein")
  } else if (is.matrix(x) && is.character(x)) {
    write_sequences(x, file)
  } else if (is.character(x)) {
    list(arguments = sub("^-", "./-", path.expand(x)))
  } else {
    stop("x must be a dist, a matrix, DNAbin, AAbin, phyDat or a path, not a ", class(x)[1], call. = FALSE)
  }
}

write_distances <- function(distances, file) {
  names <- if (is.null(rownames(distances))) colnames(distances) else rownames(distances)
  keys <- make_keys(names)
  if (nrow(distances) != ncol(distances) || (!is.null(colnames(distances)) && !setequal(names, colnames(distances)))) {
    stop("a matrix of distances must have the same taxa in its rows and columns", call. = FALSE)
  }
  if (!is.null(colnames(distances))) distances <- distances[, match(names, colnames(distances)), drop = FALSE]
  rows <- apply(distances, 1, function(row) paste(ifelse(is.na(row), "?", sprintf("%.17g", row)), collapse = " "))
  head <- sprintf("begin distances; dimensions newtaxa ntax=%d;", length(names))
  format <- "format triangle=both diagonal labels missing=?;"
  lines <- c("#NEXUS", head, format, "matrix", paste(quoted(keys$keys), rows), ";", "end;")
  list(arguments = write_text(lines, file), keys = keys)
}

# The letters are a matrix, or a list of sequences that may differ in length.
write_sequences <- function(letters, file, type = NULL) {
  keys <- make_keys(if (is.matrix(letters)) rownames(letters) else names(letters))
  joined <- function(row) {
    row[is.na(row)] <- "?"
    if (!all(grepl("^[^>;#[:space:]]$", unique(row)))) stop("each site must be one letter or digit", call. = FALSE)
    toupper(paste(row, collapse = ""))
  }
  rows <- if (is.matrix(letters)) apply(letters, 1, joined) else vapply(letters, joined, "")
  write_text(paste0(">", keys$keys, "\n", rows), file)
  is_aligned <- if (is.matrix(letters)) "--format=fasta"
  list(arguments = c(file, "--whole-headers", is_aligned, if (!is.null(type)) paste0("--type=", type)), keys = keys)
}

# Characters of the user's own have any words as states, so those are numbered. One that may be several is unknown.
write_phydat <- function(x, file) {
  type <- c(DNA = "dna", AA = "protein")[attr(x, "type")]
  symbols <- attr(x, "allLevels")
  if (is.na(type)) {
    contrast <- attr(x, "contrast") > 0
    if (ncol(contrast) > 36) stop("a character may have up to 36 states", call. = FALSE)
    symbols <- ifelse(rowSums(contrast) == 1, c(0:9, LETTERS)[max.col(contrast, "first")], "?")
    type <- if (ncol(contrast) == 2) "binary" else "multistate"
  }
  sites <- attr(x, "index")
  if (is.data.frame(sites)) sites <- sites$index
  if (length(sites) != sum(attr(x, "weight"))) sites <- rep(seq_along(attr(x, "weight")), attr(x, "weight"))
  rows <- lapply(unclass(x), function(states) symbols[states[sites]])
  write_sequences(matrix(unlist(rows), length(rows), byrow = TRUE, dimnames = list(names(x), NULL)), file, type)
}
