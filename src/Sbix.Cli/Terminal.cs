using System.Globalization;
using System.Text;
using Sbix.Cli.Output;

namespace Sbix.Cli;

/// <summary>
/// The process's standard streams, which tests replace. <c>ShowsProgress</c> is set if a person watches standard error.
/// </summary>
internal sealed record Terminal(
    Func<Stream> OpenInput,
    Stream Output,
    TextWriter Error,
    bool ShowsProgress,
    CancellationToken Cancellation
)
{
    /// <summary>A path to the file behind standard input, if the system has one.</summary>
    public string? InputPath { get; init; }

    /// <summary>A path to the file behind standard output, if the system has one.</summary>
    public string? OutputPath { get; init; }

    /// <summary>Whether standard input is a person, and not a file or a pipe.</summary>
    public bool IsInputTyped { get; init; }

    /// <summary>The command line, so that no message advises what it has already.</summary>
    public string[] Arguments { get; init; } = [];

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        var error = new StreamWriter(new LogOutput(Console.OpenStandardError), new UTF8Encoding(false))
        {
            AutoFlush = true,
            NewLine = "\n",
        };
        return new Terminal(
            Console.OpenStandardInput,
            StandardOutput.Open(),
            error,
            !Console.IsErrorRedirected,
            cancellation
        )
        {
            IsInputTyped = !Console.IsInputRedirected,
            InputPath = OperatingSystem.IsWindows() ? null : "/dev/stdin",
            OutputPath = OperatingSystem.IsWindows() ? null : "/dev/stdout",
        };
    }

    /// <summary>
    /// Writes one line to standard error. Names and paths in it are users' text, which must not steer the terminal.
    /// </summary>
    public void Say(string line)
    {
        var shown = new StringBuilder(line.Length);
        foreach (char symbol in line)
        {
            if (symbol is '\n' or '\r' or '\t')
                shown.Append(' ');
            else if (char.IsControl(symbol) || ReordersText(symbol))
                shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)symbol:X4}");
            else
                shown.Append(symbol);
        }
        Error.WriteLine(shown.ToString());
    }

    /// <summary>Unicode's line separators, and its overrides of the direction of writing.</summary>
    private static bool ReordersText(char symbol) =>
        symbol is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
