namespace Sbix.Benchmarks;

/// <summary>Prints Markdown tables, a row as soon as it is known.</summary>
internal static class Table
{
    public static void Header(params string[] titles)
    {
        Console.WriteLine();
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    public static void Row(params object?[] cells) =>
        Console.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell ?? "-"))} |");
}
