package io.ratesmith.internal.numbers;

import java.util.Arrays;

/** Numbers distinct 64-bit keys in their order of arrival, without boxing them. */
public final class KeyIndex {
    private int[] slots;
    private long[] keys;
    private int size;

    /** An index with room for this many keys before it grows. */
    public KeyIndex(int expected) {
        keys = new long[Integer.highestOneBit(Math.max(expected, 8) * 2 - 1)];
        slots = new int[keys.length * 2];
    }

    /** The number of this key. A new key gets the next number. */
    public int add(long key) {
        int slot = slotOf(key);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        if (size == keys.length) {
            grow();
            slot = slotOf(key);
        }
        keys[size] = key;
        slots[slot] = ++size;
        return size - 1;
    }

    /** The number of this key, or -1. */
    public int find(long key) {
        return slots[slotOf(key)] - 1;
    }

    /**
     * Looks up a run of keys, each in its first slot alone. With no branch on what is found, the processor waits for
     * many loads from memory at once.
     *
     * @param numbers receives from {@code start} on the number of each key, or -1 if that takes a longer search
     */
    public void findAtFirstTry(long[] wanted, int from, int count, int[] numbers, int start) {
        int shift = Integer.SIZE + Integer.numberOfLeadingZeros(slots.length - 1);
        for (int i = 0; i < count; i++) {
            long key = wanted[from + i];
            int number = slots[(int) (mixed(key) >>> shift)] - 1;
            long difference = keys[number & (keys.length - 1)] ^ key;
            numbers[start + i] = number | (int) ((difference | -difference) >> (Long.SIZE - 1));
        }
    }

    /** How many distinct keys have arrived. */
    public int size() {
        return size;
    }

    /** The key with this number. */
    public long key(int number) {
        return keys[number];
    }

    private int slotOf(long key) {
        int mask = slots.length - 1;
        int slot = (int) (mixed(key) >>> (Integer.SIZE + Integer.numberOfLeadingZeros(mask)));
        while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    // The top bits of this product spread neighbouring keys evenly.
    private static long mixed(long key) {
        return (key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L;
    }

    private void grow() {
        keys = Arrays.copyOf(keys, keys.length * 2);
        slots = new int[keys.length * 2];
        for (int number = 0; number < size; number++) {
            slots[slotOf(keys[number])] = number + 1;
        }
    }
}
