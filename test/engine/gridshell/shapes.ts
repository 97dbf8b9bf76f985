export const above = (z) => [{ point: [0, 0, z], normal: [0, 0, 1] }];

export const withinBox = (x, y) => [
  { point: [x, 0, 0], normal: [-1, 0, 0] },
  { point: [-x, 0, 0], normal: [1, 0, 0] },
  { point: [0, y, 0], normal: [0, -1, 0] },
  { point: [0, -y, 0], normal: [0, 1, 0] },
];

/** A cap of the sphere of radius 11, in rings of latitude, down to the polar angle `reach`. */
export function sphereMesh(rings, reach = Math.PI / 2) {
  const around = 4 * rings;
  const vertices = [];
  const faces = [];
  for (let ring = 0; ring <= rings; ring++) {
    for (let k = 0; k < around; k++) {
      const [polar, azimuth] = [(reach * ring) / rings, (2 * Math.PI * k) / around];
      vertices.push(
        [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)].map(
          (x) => 11 * x,
        ),
      );
      const [here, next] = [ring * around + k, ring * around + ((k + 1) % around)];
      if (ring < rings) faces.push([here, here + around, next + around], [here, next + around, next]);
    }
  }
  return { type: 'mesh', vertices, faces };
}
