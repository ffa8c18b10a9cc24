using Sbix.Runtime;

namespace Sbix.Cli;

/// <summary>The library's messages name no flags. These words are added to them, in brackets.</summary>
internal static class RemedyFlags
{
    public static string Of(Remedy remedy) =>
        remedy switch
        {
            Remedy.StateFormat => "--format",
            Remedy.StateDataType => "--type",
            Remedy.StateEncoding => "--encoding",
            Remedy.StateValues => "--values similarity or --values distance",
            Remedy.ReadAsDistances => "--values distance",
            Remedy.AverageAsymmetry => "--average",
            Remedy.WholeHeaders => "--whole-headers",
            Remedy.EstimateMissing => "--missing estimate",
            Remedy.PairwiseDeletion => "--deletion pairwise",
            Remedy.Margins => "--margins",
            Remedy.KeepTopology => "--keep-topology",
            Remedy.AddTaxa => "sbix add",
            Remedy.InferTree => "sbix infer",
            Remedy.DefaultStages => "without --method, --exact, --search, --start and --model",
            Remedy.StateEffort => "--effort normal",
            Remedy.QuickEffort => "--effort quick",
            Remedy.StateLikelihoodModel => "--ml-model",
            Remedy.StateConstantSites => "--constant-sites",
            Remedy.SwapsOnly => "--start insert",
            Remedy.StateDots => "--dots gap or --dots match",
            Remedy.StateInserts => "--format fasta or --format a2m",
            Remedy.StateKind => "--as",
            Remedy.ReadAsGenomes => "--as genomes",
            Remedy.ReadAsGenotypes => "--as genotypes",
            Remedy.ReadAsCharacters => "--as characters",
            Remedy.ReadAsAlleles => "--as alleles",
            Remedy.SketchSettings => "--kmer, --sketch-size",
            Remedy.MinCount => "--min-count",
            Remedy.TreeForEach => "sbix infer --each",
            Remedy.DropEmpty => "--drop-empty",
            Remedy.ReadAsPairs => "--format pairs",
            Remedy.LocalSupport => "--local-support",
            Remedy.ThoroughEffort => "--effort thorough",
            Remedy.Align => "--align",
            Remedy.StateGeneticCode => "--genetic-code",
            Remedy.CountDifferences => "--model snp",
            Remedy.LeastShared => "--min-shared",
            Remedy.AlignFirst => "sbix align",
            _ => throw new ArgumentOutOfRangeException(nameof(remedy)),
        };

    /// <summary>The same for a command line, which may have followed the advice already.</summary>
    public static string Of(Remedy remedy, string[] arguments)
    {
        string flag = Of(remedy);
        if (arguments is ["align", ..] && remedy == Remedy.ReadAsGenomes)
            return $"sbix infer {flag}";
        bool needsValue =
            flag
            is "--format"
                or "--type"
                or "--encoding"
                or "--as"
                or "--ml-model"
                or "--constant-sites"
                or "--min-count"
                or "--min-shared"
                or "--genetic-code";
        string given = $" {string.Join(' ', arguments).Replace('=', ' ')} ";
        return
            !needsValue
            && given.Contains(
                $" {flag.Replace("sbix infer --", "--", StringComparison.Ordinal)} ",
                StringComparison.Ordinal
            )
            ? "the flag for that was given, and is not enough here"
            : flag;
    }

    public static string MessageOf(InputException error, params string[] arguments) =>
        error.Remedy == Remedy.None ? error.Message : $"{error.Message} ({Of(error.Remedy, arguments)})";
}
