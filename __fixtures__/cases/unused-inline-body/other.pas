unit Other;

{$mode objfpc}{$H+}

interface

implementation

end.
