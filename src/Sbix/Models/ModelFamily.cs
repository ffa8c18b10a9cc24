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
        ("TIMe", "TIM", "012230"),
        ("TVMe", "TVM", "123420"),
        ("SYM", "GTR", "123450"),
    ];

    private static readonly (string Alias, string Name)[] Aliases =
    [
        ("JC69", "JC"),
        ("K2P", "K80"),
        ("HKY85", "HKY"),
        ("TN93", "TN"),
        ("TrN", "TN"),
        ("K3P", "K81"),
        ("mtREV24", "mtREV"),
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

    public static ModelFamily? Find(string name)
    {
        name = Array.Find(Aliases, pair => pair.Alias.Equals(name, StringComparison.OrdinalIgnoreCase)).Name ?? name;
        return All.FirstOrDefault(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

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
