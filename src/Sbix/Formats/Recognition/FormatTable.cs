using static Sbix.Formats.Resemblance;

namespace Sbix.Formats;

/// <summary>
/// Every format that is read, and those that are known so as to be refused. A further format is a further row. Binary
/// formats come first, then texts with a mark, and last the tables, from the most particular to the most general.
/// </summary>
internal static class FormatTable
{
    private static readonly DataKind[] OfSequences = [DataKind.Auto, DataKind.Characters, DataKind.Genotypes];
    private static readonly InputFormat[] AsTable = [InputFormat.Table];

    public static FileFormat Fasta { get; } =
        new("FASTA sequences", [.. OfSequences, DataKind.Genomes], head =>
            SureAt(head.Opening.Find(line => line[0] == '>'))
        )
        {
            Names = [InputFormat.Fasta, InputFormat.A2m],
            Read = head => [FastaReader.Read(head.Lines, head.Options)],
        };

    public static FileFormat Fastq { get; } =
        new("sequencing reads (FASTQ)", [DataKind.Genomes], GenomeRecords.RecogniseFastq);

    public static FileFormat[] All { get; } =
    [
        Genotypes("genotypes (PLINK's .bed)", BedReader.Recognise, BedReader.Read),
        .. ForeignFormats.Binary,
        Genotypes("variant calls (VCF)", VcfReader.Recognise, VcfReader.Read),
        new("trees", [DataKind.Trees], GeneTreeReader.Recognise),
        Text("NEXUS", InputFormat.Nexus, Marked(NexusReader.IsFirstLine), head =>
            NexusDatasets.Read(head.Lines, head.Options)
        ),
        Text("MEGA", InputFormat.Mega, Marked(MegaReader.IsFirstLine), head =>
            [MegaReader.Read(head.Lines, head.Options)]
        ),
        Text("Stockholm", InputFormat.Stockholm, Marked(StockholmReader.IsFirstLine), head =>
            StockholmReader.Read(head.Lines, head.Options)
        ),
        Text("Clustal", InputFormat.Clustal, ClustalReader.Recognise, head =>
            [ClustalReader.Read(head.Lines, head.Options)]
        ),
        Text("PIR", InputFormat.Pir, PirReader.Recognise, head => [PirReader.Read(head.Lines, head.Options)]),
        Fasta,
        Fastq,
        Genotypes("genotypes (PLINK's .tped)", TpedReader.Recognise, TpedReader.Read),
        Genotypes("genotypes (PLINK's .ped)", PedReader.Recognise, PedReader.Read),
        new("word lists (ASJP)", [DataKind.Words], AsjpReader.Recognise)
        {
            Read = head => [AsjpReader.ReadText(head.Lines)],
        },
        Text("PHYLIP", InputFormat.Phylip, PhylipReader.Recognise, head => PhylipReader.Read(head.Lines, head.Options)),
        Text("MSF", InputFormat.Msf, MsfReader.Recognise, head => [MsfReader.Read(head.Lines, head.Options)]),
        .. ForeignFormats.Text,
        Table("allele calls from mlst", [DataKind.Alleles], MlstReader.Recognise, MlstReader.Read),
        Genotypes("genotypes (PLINK's .raw)", RawReader.Recognise, RawReader.Read) with
        {
            Names = AsTable,
        },
        Genotypes("a table of variant sites", SiteTableReader.Recognise, SiteTableReader.Read) with
        {
            Names = AsTable,
        },
        Table("word lists", [DataKind.Words], WordTables.Recognise, WordTables.Read),
        Table("genes that are present or absent", [DataKind.Characters], PresenceReader.Recognise, PresenceReader.Read),
        Table(
            "a table of alleles or characters",
            [DataKind.Alleles, DataKind.Characters],
            StateTables.Recognise,
            StateTables.Read
        ),
        Table("a table of distances", [DataKind.Auto], TableMatrixReader.Recognise, TableMatrixReader.Read) with
        {
            Names = [InputFormat.Table, InputFormat.Pairs],
        },
    ];

    private static Func<FileHead, Resemblance> Marked(LineTest isMark) => head => SureAt(head.Opening.FindMark(isMark));

    private static FileFormat Text(
        string title,
        InputFormat name,
        Func<FileHead, Resemblance> recognise,
        Func<FileHead, IEnumerable<Dataset>> read
    ) => new($"data in {title} format", OfSequences, recognise) { Names = [name], Read = read };

    private static FileFormat Table(
        string description,
        DataKind[] kinds,
        Func<FileHead, Resemblance> recognise,
        Func<FileHead, Dataset> read
    ) =>
        new(description, kinds, head => IsWanted(kinds, head.Options) ? recognise(head) : None)
        {
            Names = AsTable,
            Read = head => [read(head)],
        };

    private static FileFormat Genotypes(
        string description,
        Func<FileHead, Resemblance> recognise,
        Func<FileHead, GenotypeSites, string[]> read
    ) => new(description, [DataKind.Genotypes], recognise) { ReadSites = read };

    /// <summary>Tables bear no sure marks, so a stated kind, or a setting that only matrices have, decides.</summary>
    private static bool IsWanted(DataKind[] kinds, ReadOptions options) =>
        kinds.Contains(options.Kind)
        || options is { Kind: DataKind.Auto, Values: MatrixValues.Auto, AverageAsymmetry: false };
}
