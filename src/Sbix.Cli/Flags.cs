using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Sbix.Cli;

/// <summary>The values on a command line, checked. An option that was not given is null.</summary>
internal sealed class Flags(ParseResult parsed)
{
    /// <summary>How a member of an enum is spelled on the command line.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static int IntegerIn(string text, string flag, int min, int max) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
        && value >= min
        && value <= max
            ? value
            : throw new UsageException(
                $"{flag} takes a whole number {Range(min, max == int.MaxValue ? double.MaxValue : max)}, not '{text}'"
            );

    /// <summary>Null unless the text is a number in this range.</summary>
    public static double? NumberIn(string text, double min, double max = double.MaxValue) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= min
        && value <= max
            ? value + 0.0
            : null;

    public string Text(Argument<string> argument) => parsed.GetRequiredValue(argument);

    public string[] Texts(Argument<string[]> argument) => parsed.GetRequiredValue(argument);

    public string? Text(Option<string> option) => parsed.GetValue(option);

    public bool IsSet(Option option) => parsed.GetResult(option) is { Implicit: false };

    public int? Integer(Option<string> option, int min, int max = int.MaxValue) =>
        Text(option) is { } text ? IntegerIn(text, option.Name, min, max) : null;

    public double? Number(Option<string> option, double min, double max = double.MaxValue) =>
        Text(option) is { } text
            ? NumberIn(text, min, max) ?? throw Invalid(option, $"a number {Range(min, max)}")
            : null;

    /// <summary>Different numbers, with commas between them.</summary>
    public double[]? Numbers(Option<string> option, double min, double max = double.MaxValue)
    {
        if (Text(option)?.Split(',') is not { } words)
            return null;
        double[] numbers = [.. words.Select(word => NumberIn(word, min, max)).OfType<double>().Distinct()];
        return numbers.Length == words.Length
            ? numbers
            : throw Invalid(option, $"different numbers {Range(min, max)}, separated by commas");
    }

    public long? Seed(Option<string> option) =>
        Text(option) switch
        {
            null => null,
            var text when long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) =>
                value,
            _ => throw Invalid(option, "a whole number"),
        };

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum => Text(option) is { } text ? Choice<T>(option, text) : null;

    /// <summary>One of the words of an option.</summary>
    public T Choice<T>(Option<string> option, string text)
        where T : struct, Enum
    {
        if (
            text.Length > 0
            && char.IsAsciiLetter(text[0])
            && !text.Contains(',')
            && Enum.TryParse(text, ignoreCase: true, out T value)
        )
            return value;
        throw Invalid<T>(option);
    }

    /// <summary>The parser takes a misspelt flag for a file name; this makes it bad usage instead.</summary>
    public void RejectUnknown()
    {
        foreach (Token token in parsed.CommandResult.Tokens)
        {
            if (token.Value.Length > 1 && token.Value[0] == '-' && !File.Exists(token.Value))
                throw new UsageException($"unknown flag '{token.Value}'");
        }
    }

    public UsageException Invalid(Option<string> option, string expected) =>
        new($"{option.Name} takes {expected}, not '{Text(option)}'");

    public UsageException Invalid<T>(Option<string> option)
        where T : struct, Enum => Invalid(option, "one of " + string.Join(", ", Enum.GetValues<T>().Select(NameOf)));

    private static string Range(double min, double max) =>
        max == double.MaxValue
            ? FormattableString.Invariant($"from {min} up")
            : FormattableString.Invariant($"from {min} to {max}");
}
