# A name travels as itself, so that messages show it, unless a file cannot hold it: then its key is a plain spelling.
make_keys <- function(names) {
  if (is.null(names) || anyNA(names)) stop("every taxon needs a name", call. = FALSE)
  if (anyDuplicated(names)) {
    stop("the name '", names[anyDuplicated(names)], "' is used twice; make the names unique", call. = FALSE)
  }
  text <- enc2utf8(names)
  text[!validUTF8(text)] <- "\n"
  is_odd <- grepl("^[\\s\\p{Z}]|[\\s\\p{Z}]$|^$|\\p{C}", text, perl = TRUE)
  plain <- paste0("odd_", gsub("[^A-Za-z0-9]", "_", text[is_odd], perl = TRUE))
  text[is_odd] <- make.unique(c(text[!is_odd], plain))[sum(!is_odd) + seq_len(sum(is_odd))]
  list(names = names, keys = text)
}

translated <- function(words, from, to) {
  place <- match(words, from)
  words[!is.na(place)] <- to[place[!is.na(place)]]
  words
}

key_of <- function(names, keys) translated(names, keys$names, keys$keys)

quoted <- function(names) paste0("'", gsub("'", "''", enc2utf8(names), fixed = TRUE), "'")

write_text <- function(lines, file) {
  writeLines(enc2utf8(lines), file, useBytes = TRUE)
  file
}

# ape's reader and writer change names, so they only ever see numbers. A leaf is what follows a bracket or a comma.
leaves_in <- function(newick) gregexpr("(?<=[(,])(?:'(?:[^']|'')*'|[^(),:;']+)", newick, perl = TRUE, useBytes = TRUE)

read_newick <- function(newick, keys) {
  places <- leaves_in(newick)
  labels <- regmatches(newick, places)[[1]]
  Encoding(labels) <- "UTF-8"
  regmatches(newick, places) <- list(as.character(seq_along(labels)))
  tree <- ape::read.tree(text = newick)
  labels <- ifelse(startsWith(labels, "'"), gsub("''", "'", substr(labels, 2, nchar(labels) - 1), fixed = TRUE), labels)
  tree$tip.label <- translated(labels, keys$keys, keys$names)[as.integer(tree$tip.label)]
  tree
}

write_newick <- function(tree, keys, file) {
  labels <- quoted(key_of(tree$tip.label, keys))
  tree$tip.label <- as.character(seq_along(labels))
  tree$node.label <- NULL
  newick <- ape::write.tree(tree)
  places <- leaves_in(newick)
  regmatches(newick, places) <- list(labels[as.integer(regmatches(newick, places)[[1]])])
  write_text(newick, file)
}
