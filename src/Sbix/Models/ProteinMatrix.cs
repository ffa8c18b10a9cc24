using System.Globalization;

namespace Sbix.Models;

/// <summary>
/// A table of amino-acid exchangeabilities with its frequencies, in PAML's format: the lower triangle row by row and
/// then the frequencies, in the order ARNDCQEGHILKMFPSTWYV. Remarks may follow. It is read when it is first needed.
/// </summary>
internal sealed class ProteinMatrix(string name, string? citation, Func<Stream> open)
{
    private const int States = 20;
    private const int Pairs = States * (States - 1) / 2;

    /// <summary>An exchange that was never seen stays possible.</summary>
    private const double LeastValue = 1e-6;

    private readonly Lazy<(double[] Exchanges, double[] Frequencies)> values = new(() => Read(name, open));

    public string Name => name;

    public string? Citation => citation;

    /// <summary>The upper triangle, row by row.</summary>
    public double[] Exchanges => values.Value.Exchanges;

    public double[] Frequencies => values.Value.Frequencies;

    /// <exception cref="InputException">The file holds no such matrix.</exception>
    public static ProteinMatrix FromFile(string path)
    {
        var matrix = new ProteinMatrix(path, citation: null, () => File.OpenRead(path));
        _ = matrix.values.Value;
        return matrix;
    }

    /// <summary>The process, with the published frequencies unless others are given.</summary>
    public SubstitutionModel Process(double[]? own = null) =>
        new(Name + (own is null ? "" : "+F"), own ?? Frequencies, Exchanges);

    private static (double[], double[]) Read(string source, Func<Stream> open)
    {
        const string Remedy = "give PAML's format: 190 exchange rates as a lower triangle, and then 20 frequencies";
        using var text = new StreamReader(open());
        List<double> numbers = [];
        for (int line = 1; numbers.Count < Pairs + States; line++)
        {
            string words = text.ReadLine()
                ?? throw new InputException(source, $"ends after {numbers.Count} numbers; {Remedy}");
            foreach (string word in words.Split('#')[0].Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries))
            {
                if (
                    !double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    || number is not (>= 0 and < 1e12)
                )
                    throw new InputException(
                        source,
                        line,
                        $"number {numbers.Count + 1} is no number from 0 up; {Remedy}"
                    );
                numbers.Add(number);
            }
        }
        if (numbers.Count > Pairs + States || Math.Abs(numbers[Pairs..].Sum() - 1) > 0.01)
            throw new InputException(source, $"numbers 191 to 210 are no frequencies that sum to 1; {Remedy}");
        IEnumerable<double> exchanges =
            from x in Enumerable.Range(0, States)
            from y in Enumerable.Range(x + 1, States - x - 1)
            select numbers[(y * (y - 1) / 2) + x];
        static double Positive(double value) => value > 0 ? value : LeastValue;
        return ([.. exchanges.Select(Positive)], [.. numbers[Pairs..].Select(Positive)]);
    }
}
