using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Models;

/// <summary>A named kind of process: the first term of a model such as <c>GTR+F+G4</c>.</summary>
/// <param name="Name">As IQ-TREE spells it.</param>
/// <param name="Suits">The data that it is for.</param>
/// <param name="Groups">
/// For DNA, a digit for each of AC, AG, AT, CG, CT and GT; pairs with one digit share their exchange rate, which is 1
/// for digit 0.
/// </param>
/// <param name="Frequencies">Where its frequencies come from, unless the model says otherwise.</param>
/// <param name="Matrix">For protein, its published constants.</param>
internal sealed record ModelFamily(
    string Name,
    DataType[] Suits,
    string Groups,
    FrequencySource Frequencies,
    ProteinMatrix? Matrix = null
)
{
    private static readonly (string Equal, string Unequal, string Groups)[] DnaFamilies =
    [
        ("JC", "F81", "000000"),
        ("K80", "HKY", "010010"),
        ("TNe", "TN", "010020"),
        ("K81", "K81u", "012210"),
        ("TPM2", "TPM2u", "121020"),
        ("TPM3", "TPM3u", "120120"),
        ("TIMe", "TIM", "012230"),
        ("TIM2e", "TIM2", "121030"),
        ("TIM3e", "TIM3", "120130"),
        ("TVMe", "TVM", "123420"),
        ("SYM", "GTR", "123450"),
    ];

    /// <summary>
    /// The names of IQ-TREE, RAxML-NG, PartitionFinder and ModelTest: ef means equal frequencies, and uf unequal.
    /// </summary>
    private static readonly (string Name, string Others)[] Aliases =
    [
        ("JC", "JC69"),
        ("K80", "K2P"),
        ("HKY", "HKY85"),
        ("TNe", "TNef TrNe TrNef TN93e TN93ef"),
        ("TN", "TN93 TrN"),
        ("K81", "K3P TPM1"),
        ("K81u", "K81uf K3Pu K3Puf TPM1u TPM1uf"),
        ("TPM2u", "TPM2uf"),
        ("TPM3u", "TPM3uf"),
        ("TIMe", "TIMef TIM1e TIM1ef"),
        ("TIM", "TIM1 TIM1uf"),
        ("TIM2e", "TIM2ef"),
        ("TIM2", "TIM2uf"),
        ("TIM3e", "TIM3ef"),
        ("TIM3", "TIM3uf"),
        ("TVMe", "TVMef"),
        ("GTR", "REV"),
        ("mtREV", "mtREV24"),
        ("JTTDCMut", "JTT-DCMut"),
        ("Blosum62", "Blosum"),
        ("GTR2", "BIN"),
    ];

    public static IReadOnlyList<ModelFamily> All { get; } =
    [
        .. DnaFamilies.SelectMany(family =>
            (ModelFamily[])
                [
                    new(family.Equal, [DataType.Dna], family.Groups, FrequencySource.Family),
                    new(family.Unequal, [DataType.Dna], family.Groups, FrequencySource.Counted),
                ]
        ),
        .. ProteinMatrices.All.Select(matrix => new ModelFamily(
            matrix.Name,
            [DataType.Protein],
            "",
            FrequencySource.Family,
            matrix
        )),
        new("Poisson", [DataType.Protein], "", FrequencySource.Family),
        new("JC2", [DataType.Binary], "", FrequencySource.Family),
        new("GTR2", [DataType.Binary], "", FrequencySource.Fitted),
        new("MK", [DataType.Binary, DataType.Multistate], "", FrequencySource.Family),
    ];

    /// <summary>How many exchange rates it has beside the one that is 1.</summary>
    public int RateCount => Groups.Length == 0 ? 0 : Groups.Max() - '0';

    /// <summary>A family that is known to be there.</summary>
    public static ModelFamily Named(string name) => Find(name)!;

    /// <summary>
    /// By any of its names, in any case, or by six digits that say which pairs of bases share a rate.
    /// </summary>
    public static ModelFamily? Find(string name)
    {
        if (name.Length == 6 && name.All(char.IsAsciiDigit))
        {
            List<char> order = [.. name.Prepend(name[^1]).Distinct()];
            return new ModelFamily(
                name,
                [DataType.Dna],
                string.Concat(name.Select(digit => order.IndexOf(digit))),
                FrequencySource.Counted
            );
        }
        name = Array
            .Find(Aliases, family => family.Others.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase))
            .Name
            ?? name;
        return All.FirstOrDefault(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The known names that are fewest edits from an unknown one.</summary>
    public static IEnumerable<string> Nearest(string name) =>
        All.Select(family => family.Name)
            .Append("MFP")
            .OrderBy(known =>
                EditDistance.Between(
                    known.ToUpperInvariant(),
                    name.ToUpperInvariant().AsSpan(0, Math.Min(name.Length, 40))
                )
            )
            .Take(3);

    /// <summary>For DNA, the family with the same rates and unequal frequencies.</summary>
    public ModelFamily WithUnequalFrequencies =>
        Groups == "" || Frequencies != FrequencySource.Family ? this : All.Last(family => family.Groups == Groups);

    /// <summary>The upper triangle of exchange rates.</summary>
    public double[] Exchanges(double[] rates, int states) =>
        Matrix?.Exchanges
        ??
        [
            .. Enumerable
                .Range(0, states * (states - 1) / 2)
                .Select(pair => RateCount == 0 || Groups[pair] == '0' ? 1 : rates[Groups[pair] - '1']),
        ];

    /// <summary>The rates that come nearest to some exchange rates of DNA.</summary>
    public double[] RatesLike(double[] exchanges)
    {
        double Mean(int group) => exchanges.Where((_, pair) => Groups[pair] - '0' == group).Average();
        return [.. Enumerable.Range(1, RateCount).Select(group => Mean(group) / Mean(0))];
    }
}
