using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads alignments and distance matrices in every format.</summary>
internal static class DatasetReader
{
    /// <summary>Yields each data set of a file as it is read: at least one, each with two or more uniquely named taxa.</summary>
    public static IEnumerable<Dataset> Read(InputFile file, ReadOptions options, RunContext context)
    {
        using var input = new OpenedInput(file, context);
        IEnumerable<Dataset> datasets = input.Workbook is { } workbook
            ? [TableMatrixReader.ReadWorkbook(workbook, file, options, context)]
            : ReadText(input.ReadLines(options.Encoding), file, options);

        bool found = false;
        foreach (Dataset dataset in datasets)
        {
            found = true;
            yield return dataset;
        }
        if (!found)
            throw new InputException(file.Name, "holds no alignment and no distance matrix; check that it is the file you meant");
    }

    private static IEnumerable<Dataset> ReadText(LineReader lines, InputFile file, ReadOptions options) =>
        (options.Format == InputFormat.Auto ? FormatDetector.Detect(lines, file) : options.Format) switch
        {
            InputFormat.Fasta or InputFormat.A2m => [FastaReader.Read(lines, options)],
            InputFormat.Pir => [PirReader.Read(lines, options)],
            InputFormat.Msf => [MsfReader.Read(lines, options)],
            InputFormat.Phylip => PhylipReader.Read(lines, options),
            InputFormat.Nexus => NexusDatasets.Read(lines, options),
            InputFormat.Clustal => [ClustalReader.Read(lines, options)],
            InputFormat.Stockholm => StockholmReader.Read(lines, options),
            InputFormat.Mega => [MegaReader.Read(lines, options)],
            _ => [TableMatrixReader.ReadText(lines, file, options)],
        };
}
