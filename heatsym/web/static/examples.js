// Problems to start from, under their headings.

export const EXAMPLES = {
  "Rods and rings": {
    "Ends held at zero": "u_t = k u_xx; u(0,t) = u(50,t) = 0; u(x,0) = 20",
    "Insulated ends": "u_t = u_xx; u_x(0,t) = u_x(pi,t) = 0; u(x,0) = x (pi - x)",
    "Ends at different temperatures": "u_t = u_xx; u(0,t) = 20; u(30,t) = 50; u(x,0) = 60 - 2x",
    "Data in pieces": "u_t = u_xx; u(0,t) = u_x(4,t) = 0; u(x,0) = {x for x < 2; 0 otherwise}",
    "A convective end": "u_t = u_xx; u(0,t) = 0; u_x(1,t) + 2 u(1,t) = 0; u(x,0) = x",
    "An end that oscillates": "u_t = u_xx; u(0,t) = sin(t); u(pi,t) = 0; u(x,0) = 0",
    "A ring": "u_t = u_xx; u(-pi,t) = u(pi,t); u_x(-pi,t) = u_x(pi,t); u(x,0) = |x|",
  },
  "Spheres and cylinders": {
    "A sphere in hot water": "u_t = k (u_rr + (2/r) u_r); u(R,t) = 100; u(r,0) = 20",
    "A cooling cylinder": "u_t = u_rr + (1/r) u_r; u_r(1,t) + 5 u(1,t) = 0; u(r,0) = 80",
    "The wall of a pipe": "u_t = u_rr + (1/r) u_r; u(1,t) = 90; u(3,t) = 10; u(r,0) = 10",
  },
  Plates: {
    "Cold edges": "u_t = u_xx + u_yy; u(0,y,t) = u(2,y,t) = 0; u(x,0,t) = u(x,1,t) = 0; u(x,y,0) = 50",
    "One hot edge": "u_t = u_xx + u_yy; u(0,y,t) = 100; u(2,y,t) = 0; u(x,0,t) = u(x,1,t) = 0; u(x,y,0) = 0",
  },
};
