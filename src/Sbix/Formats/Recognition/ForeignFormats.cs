using System.Text;
using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>
/// Files that users may well bring, but that give no tree as they are. Each is refused with its remedy.
/// </summary>
internal static partial class ForeignFormats
{
    private const string Usual = "give an alignment, a distance matrix, or genomes as FASTA";

    public static FileFormat[] Binary { get; } =
    [
        Refused("variant calls (BCF)", "convert it with `bcftools view -Oz -o calls.vcf.gz FILE`", head =>
            head.Content.Head is [(byte)'B', (byte)'C', (byte)'F', 2 or 4, ..]
        ),
        Refused("mapped reads", "convert it with `samtools fastq FILE`", head =>
            head.Content.Head
                is [(byte)'B', (byte)'A', (byte)'M', 1, ..]
                    or [(byte)'C', (byte)'R', (byte)'A', (byte)'M', <= 4, ..]
        ),
        Refused(
            "PLINK's genotypes in another layout than that of .bed today",
            "convert it with `plink2 --make-bed`",
            head => head.Content.Head is [0x6C, 0x1B, ..]
        ),
    ];

    public static FileFormat[] Text { get; } =
    [
        Refused("GenBank or EMBL records", Usual, head => Starts(head, Record())),
        Refused("XML, JSON or a web page", Usual, head => Starts(head, Markup())),
        Refused("a Git LFS pointer", Usual, head => head.Opening.FirstData.StartsWith("version https://git-lfs"u8)),
        Refused("mapped reads (SAM)", "convert it with `samtools fastq FILE`", head => Starts(head, SamHeader())),
        Refused("annotations (GFF)", Usual, head =>
            head.Opening.Find(line => line.StartsWith("##gff-version"u8)) is not null
        ),
        Refused("a list of PLINK's samples or sites", "give the .bed, .ped or .tped of the set", head =>
            head.File.Extension is ".fam" or ".tfam" or ".bim" && head.Options.Kind == DataKind.Auto
        ),
        Refused("variant calls without a header", "give the whole VCF, as `bcftools view` writes it without -H", head =>
            Starts(head, VcfLine())
        ),
    ];

    private static FileFormat Refused(string description, string remedy, Predicate<FileHead> isOne) =>
        new(description, [], head =>
            isOne(head) ? new Resemblance(Certainty.Sure, Obstacle: remedy) : Resemblance.None
        );

    private static bool Starts(FileHead head, Regex start) =>
        head.Opening.FirstData is var line
        && start.IsMatch(Encoding.Latin1.GetString(line[..Math.Min(line.Length, 1000)]));

    [GeneratedRegex(@"^(LOCUS  |ID   \w+;)")]
    private static partial Regex Record();

    [GeneratedRegex(@"^(<\?xml|<!|<html|\[?\{\s*("".*"":|$))")]
    private static partial Regex Markup();

    [GeneratedRegex(@"^@(HD\tVN|SQ\tSN):")]
    private static partial Regex SamHeader();

    [GeneratedRegex(@"^[^\t]+\t\d+(\t[^\t]+){6}\tGT[:\t]")]
    private static partial Regex VcfLine();
}
