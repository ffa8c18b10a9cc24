using Sbix.Distances;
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
            RequireKind(DataKind.Words, "word lists (CLDF)", only, options);
            yield return CldfReader.Read(tables, context);
            yield break;
        }

        List<InputFile> files = InputSet.DataFiles(inputs, context);
        using var first = new RecognisedFile(files[0], options, context);
        RequireKind(first.Kind, first.Description, first.File, options);
        var set = new InputSet(files, first, InputSet.NameOf(inputs, files), options, context);
        bool areGenomes = GenomeReader.Takes(set);
        if (!areGenomes)
            context.WarnOfIdle($"{set.Name} holds no unaligned genomes", options.OfSketches);

        IEnumerable<Dataset> datasets = first.Kind switch
        {
            _ when areGenomes => [GenomeReader.Read(set)],
            DataKind.Genotypes => [GenotypeReader.Read(set)],
            DataKind.Trees => [GeneTreeReader.Read(set)],
            _ when files.Count > 1 => [AsStated(AlignmentJoiner.Read(set), options, context)],
            _ => ReadOne(first, options, context).Select(data => AsStated(data, options, context)),
        };
        foreach (Dataset dataset in datasets)
        {
            if (dataset is not DistanceMatrix)
                context.WarnOfIdle($"{dataset.Source} is no matrix", options.OfMatrices);
            yield return dataset;
        }
    }

    /// <summary>The data sets of a file that holds alignments, matrices, a table or word lists.</summary>
    public static IEnumerable<Dataset> ReadOne(RecognisedFile file, ReadOptions options, RunContext context)
    {
        IEnumerable<Dataset> datasets =
            file.Input.Workbook is { } workbook ? [TableDatasets.ReadWorkbook(workbook, file.File, options, context)]
            : file.Content == FileContent.Asjp ? [AsjpReader.ReadText(file.Lines)]
            : ReadText(file.Lines, file.File, options);

        bool found = false;
        foreach (Dataset dataset in datasets)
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

    private static IEnumerable<Dataset> ReadText(LineReader lines, InputFile file, ReadOptions options)
    {
        InputFormat format = options.Format == InputFormat.Auto ? FormatDetector.Detect(lines, file) : options.Format;
        bool isTable = format is InputFormat.Table or InputFormat.Pairs;
        bool suitsKind = options.Kind switch
        {
            DataKind.Auto or DataKind.Characters => true,
            DataKind.Alleles or DataKind.Words => isTable,
            _ => options.Kind == DataKind.Genotypes && !isTable,
        };
        if (!suitsKind)
            throw WrongKind(
                isTable ? "a table" : $"data in {format.ToString().ToUpperInvariant()} format",
                file,
                options
            );
        return format switch
        {
            InputFormat.Fasta or InputFormat.A2m => [FastaReader.Read(lines, options)],
            InputFormat.Pir => [PirReader.Read(lines, options)],
            InputFormat.Msf => [MsfReader.Read(lines, options)],
            InputFormat.Phylip => PhylipReader.Read(lines, options),
            InputFormat.Nexus => NexusDatasets.Read(lines, options),
            InputFormat.Clustal => [ClustalReader.Read(lines, options)],
            InputFormat.Stockholm => StockholmReader.Read(lines, options),
            InputFormat.Mega => [MegaReader.Read(lines, options)],
            _ => [TableDatasets.ReadText(lines, file, options)],
        };
    }

    /// <summary>An alignment may be only a way of writing genotypes, or the presence of genes.</summary>
    private static Dataset AsStated(Dataset data, ReadOptions options, RunContext context)
    {
        if (options.Kind is not (DataKind.Genotypes or DataKind.Characters))
            return data;
        var alignment = Evidence.ColumnsOf(data, context)
            ?? throw WrongKind("distances", new InputFile(data.Source), options);
        return options.Kind == DataKind.Genotypes
            ? AlignedGenotypes.Of(alignment, context)
            : PresenceReader.OfLetters(alignment) ?? data;
    }

    private static void RequireKind(DataKind found, string description, InputFile file, ReadOptions options)
    {
        if (found != DataKind.Auto && options.Kind != DataKind.Auto && found != options.Kind)
            throw WrongKind(description, file, options);
    }

    private static InputException WrongKind(string found, InputFile file, ReadOptions options)
    {
        string kind = options.Kind.ToString().ToLowerInvariant();
        return new InputException(
            file.Name,
            $"holds {found}, which cannot be read as {kind}; check the stated kind",
            Remedy.StateKind
        );
    }
}
