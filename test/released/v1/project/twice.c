/* A second file of the project. */
int twice(int n)
{
    return 2 * n;
}
