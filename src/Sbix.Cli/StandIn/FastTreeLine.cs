using System.Globalization;
using Sbix.Inference;
using Sbix.StandIn;

namespace Sbix.Cli.StandIn;

/// <summary>FastTree 2's command line, checked. Its flags have one dash, and some take several values.</summary>
internal sealed class FastTreeLine
{
    private const int MostRateClasses = 32;
    private const int MostResamplings = 100_000;

    private const string Switches =
        "-nt -gtr -lg -wag -gamma -nocat -nosupport -quote -quiet -nopr "
        + "-mllen -nome -noml -rawdist -makematrix -fastest -slow";
    private const string WithValue = "-cat -boot -seed -out -log -n -intree -intree1 -constraints -threads -nni -mlnni";

    /// <summary>These tune searches that we do not run. The second half of each list is VeryFastTree's.</summary>
    private const string IdleSwitches =
        "-slownni -2nd -no2nd -top -notop -nj -bionj -nomatrix -pseudo -exactml -mlexact -approxml -mlapprox "
        + "-double-precision -threads-verbose -disk-computing -disk-dynamic-computing";
    private const string IdleWithValue =
        "-spr -sprlength -mlacc -topm -close -refresh -constraintWeight -verbose "
        + "-ext -fastexp -threads-level -threads-mode -threads-ptw -disk-computing-path -disk-computing-limit";

    private readonly Dictionary<string, string[]> given = [];

    public FastTreeLine(string[] args)
    {
        for (int at = 0; at < args.Length; at++)
        {
            string word = args[at];
            if (word is not ['-', _, ..])
            {
                Input = Input is null
                    ? word
                    : throw new UsageException($"give one alignment, not '{Input}' and '{word}'");
                continue;
            }
            int count = ValuesOf(word, args.ElementAtOrDefault(at + 1));
            if (at + count >= args.Length)
                throw new UsageException($"{word} needs {(count == 1 ? "a value" : $"{count} values")}");
            given[word] = args[(at + 1)..(at + 1 + count)];
            at += count;
        }
    }

    /// <summary>Null for standard input.</summary>
    public string? Input { get; }

    public int? Threads => Integer("-threads", 1, 4096);

    /// <summary>The flags that change nothing in this run.</summary>
    public IEnumerable<string> Idle =>
        given.Keys.Where(flag =>
            IsIn(IdleSwitches, flag)
            || IsIn(IdleWithValue, flag)
            || flag switch
            {
                "-gtr" or "-gtrrates" or "-gtrfreq" => !Has("-nt"),
                "-lg" or "-wag" => Has("-nt"),
                "-nni" or "-mlnni" => Integer(flag, 0) > 0,
                "-nome" or "-rawdist" => Likelihood == LikelihoodUse.Search && !Has("-makematrix"),
                "-fastest" or "-slow" => Likelihood != LikelihoodUse.Search,
                _ => false,
            }
        );

    private LikelihoodUse Likelihood =>
        Has("-mllen") ? LikelihoodUse.Lengths
        : Has("-noml") || Integer("-mlnni", 0) == 0 ? LikelihoodUse.None
        : LikelihoodUse.Search;

    public bool Has(string flag) => given.ContainsKey(flag);

    public string? Text(string flag) => given.GetValueOrDefault(flag)?[0];

    public FastTreeOptions ToOptions(Session session)
    {
        RefuseBoth("-slow", "-fastest");
        RefuseBoth("-lg", "-wag");
        RefuseBoth("-intree", "-intree1");
        var usual = new FastTreeOptions();
        int classes = Has("-nocat") ? 1 : Math.Min(MostRateClasses, Integer("-cat", 1) ?? usual.RateClasses);
        return new FastTreeOptions
        {
            IsDna = Has("-nt"),
            Model =
                Has("-nt") ? DnaModel()
                : Has("-lg") ? "LG"
                : Has("-wag") ? "WAG"
                : null,
            RateClasses = classes == 1 && Has("-gamma") ? usual.RateClasses : classes,
            Likelihood = Likelihood,
            Effort =
                Has("-fastest") ? Effort.Quick
                : Has("-slow") ? Effort.Thorough
                : Effort.Normal,
            Swaps = !Has("-nome") && Integer("-nni", 0) != 0,
            HasRawDistances = Has("-rawdist"),
            WritesMatrix = Has("-makematrix"),
            Resamplings = Has("-nosupport") ? 0 : Integer("-boot", 0, MostResamplings) ?? usual.Resamplings,
            Seed =
                Text("-seed") is not { } seed ? usual.Seed
                : long.TryParse(seed, CultureInfo.InvariantCulture, out long value) ? value
                : throw new UsageException($"-seed takes a whole number, not '{seed}'"),
            QuotesNames = Has("-quote"),
            Alignments = Integer("-n", 1) ?? 1,
            StartTrees = (Text("-intree") ?? Text("-intree1")) is { } trees ? session.Input(trees) : null,
            SharesStartTree = Has("-intree1"),
            Constraints = Text("-constraints") is { } splits ? session.Input(splits) : null,
        };
    }

    private static bool IsIn(string flags, string flag) => flags.Split(' ').Contains(flag);

    private static int ValuesOf(string flag, string? next) =>
        flag switch
        {
            "-gtrrates" => 6,
            "-gtrfreq" => 4,
            "-pseudo" => Flags.NumberIn(next ?? "", 0) is null ? 0 : 1,
            _ when IsIn(Switches, flag) || IsIn(IdleSwitches, flag) => 0,
            _ when IsIn(WithValue, flag) || IsIn(IdleWithValue, flag) => 1,
            "-trans" or "-matrix" => throw new UsageException(
                $"{flag} is not supported; 'sbix infer --ml-model FILE' takes a matrix in PAML's format"
            ),
            _ => throw new UsageException($"unknown flag '{flag}'"),
        };

    private string? DnaModel()
    {
        string? Braced(string flag, bool sumsToOne)
        {
            if (!given.TryGetValue(flag, out string[]? words))
                return null;
            double[] numbers = Array.ConvertAll(words, word =>
                Flags.NumberIn(word, 1e-5, 1e4)
                ?? throw new UsageException($"{flag} takes numbers from 0.00001 to 10000, not '{word}'")
            );
            double unit = sumsToOne ? numbers.Sum() : 1;
            IEnumerable<string> texts = numbers.Select(number =>
                FormattableString.Invariant($"{number / unit:0.############}")
            );
            return $"{{{string.Join(',', texts)}}}";
        }
        return Has("-gtr") || Has("-gtrrates") || Has("-gtrfreq")
            ? $"GTR{Braced("-gtrrates", false)}+F{Braced("-gtrfreq", true)}"
            : null;
    }

    private int? Integer(string flag, int min, int max = int.MaxValue) =>
        Text(flag) is { } text ? Flags.IntegerIn(text, flag, min, max) : null;

    private void RefuseBoth(string one, string other)
    {
        if (Has(one) && Has(other))
            throw new UsageException($"give {one} or {other}, not both");
    }
}
