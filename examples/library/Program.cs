using Sbix;
using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;

// From a matrix in memory.
var matrix = new DistanceMatrix(
    ["A", "B", "C", "D"],
    new double[,]
    {
        { 0, 3, 7, 8 },
        { 3, 0, 8, 9 },
        { 7, 8, 0, 7 },
        { 8, 9, 7, 0 },
    }
);
Console.WriteLine(Newick.Write(Phylogeny.Infer(matrix).Tree));

// From a file in any format, with support values, progress and a time limit.
using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(10));
var progress = new Progress<RunProgress>(step => Console.Error.WriteLine($"{step.Stage}: {step.Fraction:P0}"));
InferenceResult result = Phylogeny.Infer(
    Phylogeny.Read(args[0])[0],
    new InferenceOptions { Bootstrap = 20 },
    progress,
    limit.Token
);
Console.WriteLine(Newick.Write(result.Tree));
foreach (string warning in result.Warnings)
    Console.Error.WriteLine(warning);
