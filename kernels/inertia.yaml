description: The polar moment of inertia, w = |z|².
weight: z*conj(z)
antiderivative: z*conj(z)^2/2
