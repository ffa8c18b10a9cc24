using Sbix.Aligning;
using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// Sketches unaligned genomes side by side. A file is a taxon; if there is only one file, a record is.
/// </summary>
internal sealed class GenomeReader(InputSet set)
{
    private const int UsualKmerLength = 21;
    private const int UsualSketchSize = 10_000;

    /// <summary>Most k-mers that are seen once in reads are errors.</summary>
    private const int UsualMinCount = 2;

    private const long BatchBytes = 32 << 20;
    private const int GeneRecords = 8;
    private const int LongestGene = 50_000;

    private readonly int kmerLength = set.Options.KmerLength ?? UsualKmerLength;
    private readonly int sketchSize = set.Options.SketchSize ?? UsualSketchSize;

    /// <summary>
    /// Whether the user has said that these are genomes, by the kind or by a setting that only they have.
    /// </summary>
    private bool IsStated => set.Options.Kind == DataKind.Genomes || set.Options.SetsSketch;

    /// <summary>
    /// Several FASTA files are genomes unless the first starts like an alignment, with sequences of one length,
    /// or like an unaligned gene.
    /// </summary>
    public static bool Takes(InputSet set) =>
        set.First.Format == FormatTable.Fastq
        || (
            set.First.Format == FormatTable.Fasta
            && set.Options switch
            {
                { Kind: not DataKind.Auto } => set.Options.Kind == DataKind.Genomes,
                { Format: InputFormat.A2m } or { Align: AlignMode.Always } or { Codons: true } => false,
                _ when set.Files.Count == 1 => false,
                _ => set.Options.SetsSketch
                    || !(
                        GenomeRecords.Peek(set.First.Lines, records => records.Count == 2).AreEqual
                        || (set.Options.Align == AlignMode.Auto && StartsLikeGene(set.First.Lines))
                    ),
            }
        );

    public static GenomeSketches Read(InputSet set) =>
        set.Files.Count > 1 ? new GenomeReader(set).ReadFiles() : new GenomeReader(set).ReadRecords();

    /// <summary>Its first records are protein, or resemble each other.</summary>
    private static bool StartsLikeGene(LineReader lines)
    {
        RecordLengths first = GenomeRecords.Peek(lines, records =>
            records.Count == GeneRecords || records.Longest > LongestGene
        );
        if (first.Count < 3 || first.Longest > LongestGene)
            return false;
        using LineReader.Bookmark start = lines.LookAhead();
        byte[][] rows = [.. FastaReader.Records(lines, [], []).Take(GeneRecords)];
        SymbolCodes bases = SymbolCodes.Dna();
        return SymbolCensus.TypeOf(rows, null) == DataType.Protein
            || (Array.TrueForAll(rows, row => bases.Encode(row) < 0) && ShiftedRows.AreOfOneGene(rows));
    }

    private GenomeSketches ReadFiles()
    {
        string[] names = NamesOfFiles();
        var genomes = new Genome[names.Length];
        RequireMemory(names.Length);
        RunContext job = set.Context.ForJob();
        bool IsGenome(RecognisedFile file) => file.Format.Kinds.Contains(DataKind.Genomes);
        set.Context.For(
            names.Length,
            (index, _) => genomes[index] = set.Read(index, IsGenome, Sketch, job),
            "sketching"
        );

        if (!IsStated)
            RefuseGenes(genomes);
        ReportReads(genomes, names);
        return new GenomeSketches(
            set.Name,
            names,
            Array.ConvertAll(genomes, genome => genome.Hashes),
            kmerLength,
            sketchSize
        );
    }

    private GenomeSketches ReadRecords()
    {
        if (set.First.Format == FormatTable.Fastq)
            throw new InputException(
                set.Name,
                "holds the sequencing reads (FASTQ) of one genome; give a file for each taxon"
            );
        set.Context.WarnOfIdle($"each record of {set.Name} is a genome", set.Options.OfReads);
        LineReader lines = set.First.Lines;
        List<string> headers = [];
        List<long> headerLines = [];
        List<ulong[]> hashes = [];
        List<byte[]> batch = [];
        long batchBytes = 0;
        void SketchBatch()
        {
            RequireMemory(batch.Count);
            var sketches = new ulong[batch.Count][];
            int done = hashes.Count;
            set.Context.For(batch.Count, (i, _) =>
                sketches[i] = Sketch(batch[i], headers[done + i], headerLines[done + i])
            );
            hashes.AddRange(sketches);
            batch.Clear();
            batchBytes = 0;
        }

        foreach (byte[] sequence in FastaReader.Records(lines, headers, headerLines))
        {
            batch.Add(sequence);
            if ((batchBytes += sequence.Length + (8L * sketchSize)) >= BatchBytes)
                SketchBatch();
        }
        SketchBatch();
        string[] names = FastaReader.NamesOf(headers, headerLines, lines, set.Options).Complete();
        return new GenomeSketches(set.Name, names, [.. hashes], kmerLength, sketchSize);
    }

    private void RequireMemory(int sketches) =>
        MemoryBudget.Require(
            8.0 * sketchSize * sketches,
            set.Name,
            "sketching",
            "use a smaller sketch",
            Remedy.SketchSettings
        );

    private string[] NamesOfFiles()
    {
        Dictionary<string, InputFile> files = [];
        foreach (InputFile file in set.Files)
        {
            string name = file.Stem;
            if (!files.TryAdd(name, file))
            {
                throw new InputException(
                    file.Name,
                    $"gives the name {TaxonNames.Show(name)}, as {files[name].Name} does; rename one"
                );
            }
        }
        return [.. set.Files.Select(file => file.Stem)];
    }

    private Genome Sketch(RecognisedFile file)
    {
        // An assembly has most of its k-mers once, so FASTA is filtered only on request, and only if it starts like
        // reads.
        bool isFastq = file.Format == FormatTable.Fastq;
        bool areReads =
            isFastq
            || (
                set.Options.MinCount is not null
                && GenomeRecords.Peek(file.Lines, records => records.Count == 100 || records.Total > 100_000).AreReads
            );
        int minCount = areReads ? set.Options.MinCount ?? UsualMinCount : 1;
        var sketcher = new Sketcher(kmerLength, sketchSize, minCount, file.File.Name);
        RecordLengths records = isFastq
            ? GenomeRecords.ReadFastq(file.Lines, sketcher)
            : GenomeRecords.ReadFasta(file.Lines, sketcher);

        ulong[] hashes = sketcher.Finish();
        if (hashes.Length == 0 && minCount > 1)
            throw new InputException(
                file.File.Name,
                $"no k-mer occurs {minCount} times; lower the minimum count",
                Remedy.MinCount
            );
        return Fault(hashes, sketcher, records.Total) is { } fault
            ? throw new InputException(file.File.Name, fault)
            : new Genome(hashes, records, areReads);
    }

    private ulong[] Sketch(byte[] sequence, string header, long line)
    {
        var sketcher = new Sketcher(kmerLength, sketchSize, 1, set.Name);
        sketcher.Add(sequence);
        ulong[] hashes = sketcher.Finish();
        return Fault(hashes, sketcher, sequence.Length) is { } fault
            ? throw new InputException(set.Name, line, $"{TaxonNames.Show(header)} {fault}")
            : hashes;
    }

    private string? Fault(ulong[] hashes, Sketcher sketcher, long symbols) =>
        10 * sketcher.StrangeSymbols > symbols
            ? "has many letters that are no bases, but only DNA can be sketched; align it"
        : hashes.Length == 0 ? Invariant($"has no run of {kmerLength} bases; check that it is complete")
        : null;

    /// <summary>
    /// Contigs differ widely in length, and the copies of one gene do not. Related genomes share k-mers, and different
    /// genes do not.
    /// </summary>
    private void RefuseGenes(Genome[] genomes)
    {
        const string Otherwise = "or if each file is a genome, say so";
        int aligned = Array.FindIndex(genomes, genome =>
            genome is { AreReads: false, Records: { AreEqual: true, AreReads: false } }
        );
        if (aligned >= 0)
        {
            string problem = $"holds sequences of one length, as an alignment does, but {set.Files[0].Name} does not";
            throw new InputException(
                set.Files[aligned].Name,
                $"{problem}; give files of one kind, {Otherwise}",
                Remedy.ReadAsGenomes
            );
        }
        static bool IsGene(Genome genome) =>
            genome is { AreReads: false, Records: { Count: >= 4 } records } && records.Longest < 1.5 * records.Shortest;
        static bool MayBeGene(Genome genome) =>
            genome is { AreReads: false, Records: { Count: >= 2, Longest: <= LongestGene } };
        bool AreMost(Func<Genome, bool> test) => 2 * genomes.Count(test) > genomes.Length;
        string? sign =
            AreMost(IsGene) ? "most files hold several sequences of about one length"
            : AreMost(MayBeGene) && ShareNothing(genomes) ? "the files hold several sequences each, and share no k-mer"
            : null;
        if (sign is not null)
            throw new InputException(
                set.Name,
                $"{set.Context.Advise($"{sign}, as unaligned genes do; have each aligned", Remedy.Align)}, {Otherwise}",
                Remedy.ReadAsGenomes
            );
    }

    private static bool ShareNothing(Genome[] genomes) =>
        genomes.SelectMany(genome => genome.Hashes).All(new HashSet<ulong>().Add);

    private void ReportReads(Genome[] genomes, string[] names)
    {
        string[] ofReads = [.. names.Where((_, index) => genomes[index].AreReads)];
        if (ofReads.Length == 0)
        {
            set.Context.WarnOfIdle($"{set.Name} holds no reads", set.Options.OfReads);
            return;
        }
        int minCount = set.Options.MinCount ?? UsualMinCount;
        string dropped = Invariant(
            $"{set.Name}: in reads, k-mers seen fewer than {minCount} times are dropped as errors"
        );
        set.Context.Note(set.Context.Advise($"{dropped}; deep coverage needs a higher count", Remedy.MinCount));

        HashSet<string> known = [.. ofReads];
        bool HasMate(string name) =>
            name.Contains("_R1", StringComparison.Ordinal)
                ? known.Contains(name.Replace("_R1", "_R2", StringComparison.Ordinal))
                : name.EndsWith("_1", StringComparison.Ordinal)
                    && known.Contains(name[..^1] + '2')
                    && !known.Contains(name[..^1] + '3');
        if (Array.Find(ofReads, HasMate) is { } mate)
            set.Context.Warn(
                $"{set.Name}: {TaxonNames.Show(mate)} seems to have a mate, but each file is a taxon; "
                    + "concatenate each pair"
            );
    }

    private sealed record Genome(ulong[] Hashes, RecordLengths Records, bool AreReads);
}
