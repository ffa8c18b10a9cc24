using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>The contents that have a reader of their own. The rest are alignments, matrices and tables.</summary>
internal enum FileContent
{
    Other,
    Fasta,
    Fastq,
    Vcf,
    Bed,
    Ped,
    Trees,
    Asjp,
}

/// <summary>An open file, of which nothing has been read, and what its first bytes say that it holds.</summary>
internal sealed class RecognisedFile : IDisposable
{
    private readonly ReadOptions options;
    private readonly int blockSize;

    public RecognisedFile(InputFile file, ReadOptions options, RunContext context, int blockSize = LineReader.BlockSize)
    {
        (File, this.options, this.blockSize, Input) = (file, options, blockSize, new OpenedInput(file, context));
        try
        {
            Content = Recognise();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public InputFile File { get; }

    public OpenedInput Input { get; }

    public FileContent Content { get; }

    public LineReader Lines => field ??= Input.ReadLines(options.Encoding, blockSize);

    /// <summary>The kind of data, if the content settles it.</summary>
    public DataKind Kind =>
        Content switch
        {
            FileContent.Fastq => DataKind.Genomes,
            FileContent.Vcf or FileContent.Bed or FileContent.Ped => DataKind.Genotypes,
            FileContent.Trees => DataKind.Trees,
            FileContent.Asjp => DataKind.Words,
            _ => DataKind.Auto,
        };

    /// <summary>What messages call the content.</summary>
    public string Description =>
        Content switch
        {
            FileContent.Fasta => "FASTA sequences",
            FileContent.Fastq => "sequencing reads (FASTQ)",
            FileContent.Vcf => "variant calls (VCF)",
            FileContent.Bed => "genotypes (PLINK's .bed)",
            FileContent.Ped => "genotypes (PLINK's .ped)",
            FileContent.Trees => "trees",
            FileContent.Asjp => "word lists",
            _ => "a table, a matrix or an alignment",
        };

    public void Dispose() => Input.Dispose();

    private FileContent Recognise()
    {
        if (Input.Workbook is not null)
            return FileContent.Other;
        if (options.Format != InputFormat.Auto)
            return options.Format == InputFormat.Fasta ? FileContent.Fasta : FileContent.Other;
        if (BedReader.IsStart(Input.Content.Head))
            return FileContent.Bed;
        RefuseBinaryFormats(Input.Content.Head);

        using LineReader.Bookmark start = Lines.LookAhead();
        if (!Lines.NextFilled(out ReadOnlySpan<byte> line))
            return FileContent.Other;

        // After a table's empty corner comes a name, which may start with any mark.
        if (line[0] == '\t' && options.Kind != DataKind.Trees)
            return FileContent.Other;
        line = Words.Trim(line);
        if (line[0] == '>')
            return FileContent.Fasta;
        if (line.StartsWith("##fileformat=VCF"u8) || line.StartsWith("#CHROM\tPOS"u8))
            return FileContent.Vcf;
        if (options.Kind == DataKind.Trees || GeneTreeReader.IsNewick(line))
            return FileContent.Trees;
        if (NexusReader.IsFirstLine(line))
            return GeneTreeReader.HasOnlyTrees(line, Lines) ? FileContent.Trees : FileContent.Other;
        if (PedReader.IsFirstLine(line, isExpected: options.Kind == DataKind.Genotypes || File.Extension == ".ped"))
            return FileContent.Ped;
        if (line[0] == '@')
            return GenomeRecords.FollowsFastqHeader(Lines) ? FileContent.Fastq : FileContent.Other;
        return AsjpReader.IsStart(line, Lines) ? FileContent.Asjp : FileContent.Other;
    }

    private void RefuseBinaryFormats(ReadOnlySpan<byte> head)
    {
        string? problem = head switch
        {
            [(byte)'B', (byte)'C', (byte)'F', 2 or 4, ..] =>
                "is BCF; convert it with `bcftools view -Oz -o calls.vcf.gz FILE`",
            [(byte)'B', (byte)'A', (byte)'M', 1, ..] or [(byte)'C', (byte)'R', (byte)'A', (byte)'M', <= 4, ..] =>
                "holds mapped reads; convert it with `samtools fastq FILE`",
            [0x6C, 0x1B, ..] =>
                "is a PLINK file in another layout than that of .bed today; convert it with `plink2 --make-bed`",
            _ => null,
        };
        if (problem is not null)
            throw new InputException(File.Name, problem);
    }
}
