namespace Ddm
