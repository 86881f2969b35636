/* The conversions that GCC's code calls. libgcc's do not return their results as -mac0 expects. */

#define CONVERSION(name, from, to) to name(from value) { return (to)value; }

CONVERSION(__fixsfsi, float, long)
CONVERSION(__fixdfsi, double, long)
CONVERSION(__fixunssfsi, float, unsigned long)
CONVERSION(__fixunsdfsi, double, unsigned long)
CONVERSION(__fixsfdi, float, long long)
CONVERSION(__fixdfdi, double, long long)
CONVERSION(__fixunssfdi, float, unsigned long long)
CONVERSION(__fixunsdfdi, double, unsigned long long)

CONVERSION(__floatsisf, long, float)
CONVERSION(__floatsidf, long, double)
CONVERSION(__floatunsisf, unsigned long, float)
CONVERSION(__floatunsidf, unsigned long, double)
CONVERSION(__floatdisf, long long, float)
CONVERSION(__floatdidf, long long, double)
CONVERSION(__floatundisf, unsigned long long, float)
CONVERSION(__floatundidf, unsigned long long, double)

CONVERSION(__extendsfdf2, float, double)
CONVERSION(__truncdfsf2, double, float)
