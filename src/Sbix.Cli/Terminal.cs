using System.Text;
using Sbix.Cli.Output;

namespace Sbix.Cli;

/// <summary>The process's standard streams, which tests replace. <c>ShowsProgress</c> is set if a person watches standard error.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, Stream Output, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    public static Terminal OfProcess(CancellationToken cancellation) => new(
        Console.OpenStandardInput,
        StandardOutput.Open(),
        new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" },
        !Console.IsErrorRedirected,
        cancellation);
}
