using Sbix.Distances.Kinds;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads data of every kind, in every format.</summary>
internal static class DatasetReader
{
    /// <summary>
    /// Yields each data set of a file or folder as it is read: at least one, each with two or more uniquely named taxa.
    /// </summary>
    public static IEnumerable<Dataset> Read(InputFile file, ReadOptions options, RunContext context) =>
        Read([file], options, context);

    /// <summary>The same for any number of files and folders. Several files make one data set.</summary>
    public static IEnumerable<Dataset> Read(IReadOnlyList<InputFile> inputs, ReadOptions options, RunContext context)
    {
        options.Validate();
        if (inputs is [var only] && CldfReader.MayBeWhole(only) && CldfReader.FindFolder(only) is { } tables)
        {
            if (options.Kind is not (DataKind.Auto or DataKind.Words))
                throw RecognisedFile.WrongKind("word lists (CLDF)", only.Name, options.Kind);
            yield return CldfReader.Read(tables, context);
            yield break;
        }

        List<InputFile> files = InputSet.DataFiles(inputs, context);
        using var first = new RecognisedFile(files[0], options, context);
        var set = new InputSet(files, first, InputSet.NameOf(inputs, files), options, context);
        bool areGenomes = GenomeReader.Takes(set);
        if (!areGenomes)
            context.WarnOfIdle($"{set.Name} holds no unaligned genomes", options.OfSketches);

        IEnumerable<Dataset> datasets = first.Format.Kind switch
        {
            _ when areGenomes => [GenomeReader.Read(set)],
            DataKind.Genotypes => [GenotypeReader.Read(set)],
            DataKind.Trees => [GeneTreeReader.Read(set)],
            _ when files.Count > 1 => [AsStated(AlignmentJoiner.Read(set), options, context)],
            _ => ReadOne(first).Select(data => AsStated(data, options, context)),
        };
        foreach (Dataset dataset in datasets)
        {
            if (!dataset.HoldsDistances)
                context.WarnOfIdle($"{dataset.Source} is no matrix", options.OfMatrices);
            yield return options.DropEmpty ? EmptyTaxa.Drop(dataset, context) : dataset;
        }
    }

    /// <summary>The data sets of a file that holds alignments, matrices, a table or word lists.</summary>
    public static IEnumerable<Dataset> ReadOne(RecognisedFile file)
    {
        bool found = false;
        foreach (Dataset dataset in file.Format.Read!(file.Head))
        {
            found = true;
            yield return dataset;
        }
        if (!found)
        {
            throw new InputException(
                file.File.Name,
                "holds no alignment and no distance matrix; check that it is the file you meant"
            );
        }
    }

    /// <summary>An alignment may be only a way of writing genotypes, or the presence of genes.</summary>
    private static Dataset AsStated(Dataset data, ReadOptions options, RunContext context)
    {
        if (options.Kind is not (DataKind.Genotypes or DataKind.Characters))
            return data;
        var alignment = Evidence.ColumnsOf(data, context)
            ?? throw RecognisedFile.WrongKind("distances", data.Source, options.Kind);
        return options.Kind == DataKind.Genotypes
            ? AlignedGenotypes.Of(alignment, context)
            : PresenceReader.OfLetters(alignment) ?? data;
    }
}
