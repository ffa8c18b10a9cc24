namespace Sbix.Runtime;

internal static class OrderStatistics
{
    /// <summary>The value that a quarter of them reach. It is one of the values, never a mean of two.</summary>
    public static T UpperQuartile<T>(IReadOnlyCollection<T> values) => values.Order().ElementAt(3 * values.Count / 4);
}
