using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;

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
        context.WarnOfIdle(
            "no codons are aligned",
            (nameof(options.GeneticCode), options is { GeneticCode: not null, Codons: false })
        );
        if (options.AlignTo is { } old && files.Count > 1)
            throw new InputException(files[1].Name, $"only one file can be added to {old.Name}; concatenate them");
        options = WithOldAlignment(options, context);
        if (options.HasNewcomers && files.Count == 2)
            options = options with { KeepsSpelling = true };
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
            if (dataset.AlignedBy is null)
                context.WarnOfIdle($"{dataset.Source} holds no sequences to align", options.OfAligning);
            if (!dataset.HoldsDistances)
                context.WarnOfIdle($"{dataset.Source} is no matrix", options.OfMatrices);
            yield return options.DropEmpty ? EmptyTaxa.Drop(dataset, context) : dataset;
        }
    }

    public static ReadOptions WithOldAlignment(ReadOptions options, RunContext context) =>
        options.AlignTo is { } old
            ? options with
            {
                OldAlignment = ReadAlignment(old, options.OfOldAlignment, context),
                HasNewcomers = false,
            }
            : options;

    /// <summary>The one alignment of a file.</summary>
    public static Alignment ReadAlignment(InputFile file, ReadOptions options, RunContext context)
    {
        if (file.IsFolder)
            throw new InputException(file.Name, "is a folder; give the file of one gene");
        return Read(file, options, context).Take(2).Select(data => Evidence.ColumnsOf(data, context)).ToArray() switch
        {
            [{ Spelling: not null } alignment] => alignment,
            [_] => throw new InputException(
                file.Name,
                "holds no DNA or protein sequences; check that it is the file you meant"
            ),
            _ => throw new InputException(file.Name, "holds several data sets; split the file"),
        };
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
