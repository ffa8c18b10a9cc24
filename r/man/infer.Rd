\name{infer}
\alias{infer}
\title{Build an evolutionary tree}
\description{
  Runs \command{sbix infer}. The command is looked for at \code{getOption("sbix.path")}, and then on the PATH.
  Its warnings and errors become those of R.
}
\usage{
infer(x, ...)
}
\arguments{
  \item{x}{A \code{dist} or a numeric matrix of distances; a \code{DNAbin}, \code{AAbin} or \code{phyDat}, or a
    matrix of letters; or the paths of files. A list of sequences that differ in length is aligned first.}
  \item{...}{The command's flags, with underscores for their hyphens: \code{bootstrap = 100},
    \code{ml_model = "GTR+G4"}, \code{midpoint = TRUE}, \code{outgroup = c("A", "B")}.
    \code{start} and \code{constraint} also take a \code{phylo}.}
}
\value{
  A \code{phylo} with the names exactly as given, and any support as \code{node.label}.
  A file with several data sets gives a \code{multiPhylo}.
}
\references{
  Tria F, Caglioti E, Loreto V, Pagnani A (2010). A stochastic local search algorithm for distance-based phylogeny
  reconstruction. \emph{Molecular Biology and Evolution} 27(11):2587--2595.
}
\examples{
if (nzchar(Sys.which("sbix"))) {
  data(woodmouse, package = "ape")
  plot(infer(woodmouse, local_support = TRUE, midpoint = TRUE), show.node.label = TRUE)
}
}
