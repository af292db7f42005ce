using static Benchmarks.Work.Arithmetic;

namespace Benchmarks.Work;

/// <summary>Each shape as plain C#: the floor for every engine, and the result that each must match.</summary>
public static class HandWritten
{
    public static long Chain(long value)
    {
        for (int round = 0; round < Rounds; round++)
        {
            value = AddRemainder(Rotate(XorShift(Multiply(value, Factor), Shift), Turn), Modulus);
        }

        return value;
    }

    public static long Branching(long value)
    {
        for (int round = 0; round < Rounds; round++)
        {
            value = AddRemainder(IsEven(value) ? Multiply(value, Factor) : Rotate(value, Turn), Modulus);
        }

        return value;
    }

    public static async Task<long> FanOutAsync(long value)
    {
        long[] parts = await Task.WhenAll(Enumerable.Range(0, FanOut).Select(index => FetchAsync(value, index).AsTask()));
        return parts.Aggregate((sum, part) => sum + part);
    }
}
