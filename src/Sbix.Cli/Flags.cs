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

    public string Text(Argument<string> argument) => parsed.GetRequiredValue(argument);

    public string[] Texts(Argument<string[]> argument) => parsed.GetRequiredValue(argument);

    public string? Text(Option<string> option) => parsed.GetValue(option);

    public bool IsSet(Option option) => parsed.GetResult(option) is { Implicit: false };

    public int? Integer(Option<string> option, int min, int max = int.MaxValue) =>
        Text(option) switch
        {
            null => null,
            var text
                when int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
                    && value >= min
                    && value <= max => value,
            _ => throw Invalid(option, $"a whole number {Range(min, max == int.MaxValue ? double.MaxValue : max)}"),
        };

    public double? Number(Option<string> option, double min, double max = double.MaxValue) =>
        Text(option) switch
        {
            null => null,
            var text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && value >= min
                    && value <= max => value,
            _ => throw Invalid(option, $"a number {Range(min, max)}"),
        };

    public long? Seed(Option<string> option) =>
        Text(option) switch
        {
            null => null,
            var text when long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) =>
                value,
            _ => throw Invalid(option, "a whole number"),
        };

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum
    {
        if (Text(option) is not { } text)
            return null;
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
